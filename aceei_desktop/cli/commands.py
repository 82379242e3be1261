"""The name of each command, and what it does."""

COMMANDS = {
    "solve": "allocate a market's seats",
    "check": "list a market's errors and warnings",
    "audit": "verify a result file against its market",
    "amend": "carry a timetable over to an edited market, or hold a drop/add round",
    "import": "make a market from a school's own spreadsheets",
    "forms": "write a blank template, or a market's bid forms",
    "generate": "write a synthetic market",
    "explain": "say why a student got their schedule, or who wants a section",
    "export": "write a result as a workbook, faculty packs, schedules or lists",
    "compare": "compare runs, mechanisms or budgets",
    "manipulate": "test whether one student gains by misreporting",
    "study": "count the students who can gain by misreporting",
}
