"""What each column means, for its header's tooltip."""

FIRST_CHOICES = "First choices"
READS_AS = "Reads as"

COLUMN_HELP = {
    "Section": "The section's ID. Renaming it on the Sections tab renames it everywhere.",
    "Capacity": "The number of seats.",
    FIRST_CHOICES: "The students who weigh no section above this one. A tie counts for each tied section.",
    "Course": "A student takes one section of a course at most. Blank: a course of its own.",
    "Credits": "Blank: 1. Fractions and 0 are allowed.",
    "Terms": "Such as Fall, or Q1, Q2. Sections in different terms never clash. Blank: every term.",
    "Meetings": "Such as Mon Wed 10:15-11:45; Fri 09:00-10:00",
    "Starts": "The first day, such as 2027-01-25.",
    "Ends": "The last day, such as 2027-05-07.",
    "Tags": "Labels for rules to use, with commas between them.",
    "Open to": "The groups that may take it, with commas between them. Blank: everybody.",
    "Student": "The student's ID. Renaming it on the Students tab renames it everywhere.",
    "Group": "A cohort, such as Seniors, for rules and for Open to.",
    "Budget": "Blank: 1. A larger budget gives priority; only the ratios matter.",
    "Max courses": "Blank: no limit.",
    "Max credits": "Blank: no limit.",
    "Min credits": "A schedule that reaches this beats any that does not. Blank: no minimum.",
    "Weight": "How much the student wants it, against their other bids. Blank or 0: never.",
    "Rule": "at most (a limit), or at least (a requirement).",
    "Unit": "courses, or credits.",
    "Sections": "Section IDs, courses or tags, with commas between them. Blank: all.",
    "Students": "Student IDs or groups, with commas between them. Blank: all.",
    "Adjustment": "Added to the student's utility when they hold both sections. It may be negative.",
}

NUMBER_COLUMNS = frozenset(
    (
        "Capacity",
        FIRST_CHOICES,
        "Credits",
        "Budget",
        "Max courses",
        "Max credits",
        "Min credits",
        "Weight",
        "Amount",
        "Adjustment",
    )
)
