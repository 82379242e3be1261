"""What schools call each column, in the languages that we know. Entries are separated by bars."""

SECTION = (
    "section|section id|section code|section name|section number|section no|section nr|sec|sect|sec no|"
    "seq number|seq numb|crn|"
    "class nbr|class number|class id|class section|class code|course section|course section id|call number|"
    "course reference number|offering|offering id|unique number|sln|kursnummer|kursnr|kurs id|seccion|secao|"
    "sezione|nrc|sectie|sekcja|şube|секция|课序号|분반"
)
SECTION_WEAK = (
    "id|code|nr|no|number|num|key|ref|index|nummer|kürzel|numero|codigo|codice|clave|identifiant|kod|код|номер|"
    "编号|番号|コード|group|gruppe|groupe|grupo|turma|groep"
)
COURSE = (
    "course|course id|course code|course number|course num|course no|course nbr|crse|crs|crse numb|catalog|"
    "catalog number|catalog nbr|catalog no|cat no|catalogue|subject course|subj crs|course listing|module|"
    "module code|unit code|kurs|modul|cours|code cours|code ue|curso|asignatura|materia|disciplina|corso|vak|"
    "vakcode|cursus|przedmiot|ders|ders kodu|курс|дисциплина|课程|课程代码|课程号|課程|科目|과목|קורס|مقرر"
)
COURSE_WEAK = (
    "class|project|elective|workshop|seminar|activity|club|topic|option|choice|projekt|angebot|ag|fach|"
    "veranstaltung|thema|projet|atelier|matière|proyecto|taller|optativa|projeto|progetto|keuzevak"
)
SUBJECT = "subject|subject code|subj|mnemonic|subject area|prefix|course prefix|course subject"
SUBJECT_WEAK = "dept|department|dept code|department code"
TITLE = (
    "title|course title|course name|class title|class name|section title|short title|long title|module name|"
    "module title|project name|project title|titel|kursname|kurstitel|bezeichnung|titre|intitulé|libellé|"
    "título|titolo|nombre del curso|nom du cours|vaknaam|nazwa|ders adı|название|"
    "课程名称|科目名|授業名|과목명"
)
TITLE_WEAK = "name|descr|section name|nom|nombre|nome|naam|namn|navn|名称"
CAPACITY = (
    "capacity|cap|seats|max|maximum|limit|places|spots|spaces|slots|quota|size|class size|max size|max seats|"
    "total seats|seat limit|seat count|number of seats|number of places|max students|max participants|"
    "max enrollment|max enrolment|max enrl|max enroll|maximum enrollment|enrl capacity|enrl cap|cap enrl|"
    "enrollment capacity|enrolment capacity|enrollment cap|enrollment limit|enrolment limit|enroll limit|"
    "section capacity|class capacity|course capacity|class limit|max capacity|upper bound|upper quota|"
    "ub|kapazität|plätze|"
    "max teilnehmer|max tn|teilnehmerzahl|maximale teilnehmerzahl|höchstzahl|obergrenze|capacité|"
    "nombre de places|effectif max|capacidad|plazas|cupo|cupos|aforo|capacidade|vagas|capienza|posti|"
    "capaciteit|plaatsen|platser|plasser|pladser|miejsca|liczba miejsc|kontenjan|kapasite|мест|места|"
    "вместимость|容量|名额|人数|定員|정원|מכסה|מקומות|السعة"
)
CAPACITY_WEAK = "teilnehmer|participants|students|effectif|anzahl|aantal|available|avail"
MIN_STUDENTS = (
    "min|minimum|min students|minimum students|min size|min pupils|min enrollment|min enrolment|min enrl|"
    "lower bound|lb|lower quota|at least|mindest|mindestzahl|mindestteilnehmer|mindestteilnehmerzahl|"
    "untergrenze|минимум|最少|最低"
)
NOT_MIN_STUDENTS = (
    "credit|credits|units|hours|ects|age|grade|year|level|gpa|score|duration|length|courses|klasse|jahrgang|"
    "stufe|alter|edad|max|maximum"
)
NOT_CAPACITY = (
    "wait|waitlist|wl|lower|min|minimum|mindest|credit|credits|units|hours|used|taken|filled|age|grade|warteliste|"
    "price|fee|reserved|current|actual|xl|xlst|crosslist|cross|klasse|jahrgang|stufe"
)
CREDITS = (
    "credits|credit|credit hours|credit hrs|credit units|credit points|cr|cr hrs|cred|units|cu|ects|lp|cp|"
    "leistungspunkte|crédit|créditos|crediti|cfu|studiepunten|hp|kredi|кредиты|学分|単位|単位数|"
    "학점|נקודות זכות"
)
TERMS = (
    "terms|term|semester|trimester|quarter|term code|term name|academic period|strm|halbjahr|semestre|"
    "trimestre|cuatrimestre|quadrimestre|termin|semestr|dönem|семестр|学期|학기|סמסטר"
)
PART = (
    "part of term|ptrm|pot|session|session code|half|half term|subterm|sub term|term part|mini|"
    "term length|semester length"
)
YEAR = "year|academic year|jahr|année|año|ano|anno|jaar"
MEETINGS = (
    "meetings|meeting|meeting pattern|meeting patterns|meeting times|days times|days and times|day time|"
    "day and time|schedule|when|timetable|termine|horaire|horaires|horario|orario|rooster|расписание|上课时间"
)
DAYS = (
    "days|day|meeting days|mtg days|weekday|weekdays|day of week|days code|tag|tage|wochentag|jour|jours|día|"
    "días|giorno|giorni|dag|dagen|dzień|gün|день|星期|曜日|요일|יום"
)
TIMES = (
    "times|time|meeting time|mtg time|time slot|class time|zeit|uhrzeit|heure|heures|hora|ora|tijd|"
    "tid|godziny|"
    "saat|время|时间|時間|시간|שעות"
)
_START = "start|starts|begin|begins|from|beginn|von|anfang|début|inicio|inizio|van|начало|开始|開始|시작"
_END = (
    "end|ends|stop|finish|to|until|ende|bis|fin|fim|fine|eind|einde|tot|slut|конец|окончание|结束|終了|종료"
)
START_TIME = f"start time|begin time|meeting start|mtg start|time start|startzeit|{_START}"
END_TIME = f"end time|stop time|meeting end|mtg end|time end|endzeit|{_END}"
STARTS = f"start date|section start date|class start date|begin date|first day|startdatum|date|datum|{_START}"
ENDS = f"end date|section end date|class end date|last day|enddatum|{_END}"
DATES = "dates|meeting dates|date range|date|start end|zeitraum|fechas"
DURATION = "duration|length|minutes|min|mins|dauer|durée|duración|durata|duur"
PERIOD = "period|periods|block|slot|time slot|band|stunde|schiene|créneau|franja|時限|节次|교시"
PERIOD_WEAK = (
    "session|week|round|rotation|shift|timeslot|hour|termin|runde|zeitfenster|séance|période|plage|turno|"
    "sesión|bloque|periodo|ronde|blok|lesuur|uur|fascia"
)
WHOLE_DAY = "full day|whole day|all day|ganztägig|ganztags|journée entière|hele dag|día completo"
NOT_MEETING = (
    "exam|final|midterm|office|prüfung|klausur|examen|registration|drop|add|created|updated|modified"
)
TAGS = "tags|tag|category|categories|area|attributes|kategorie|bereich|catégorie|categoría"
INSTRUCTOR = (
    "instructor|instructors|instructor name|teacher|faculty|professor|lecturer|tutor|supervisor|staff|leader|"
    "lehrer|lehrkraft|dozent|leitung|enseignant|professeur|profesor|docente|docent|lärare|prowadzący|"
    "преподаватель|教师|教員|교수|מרצה"
)
ROOM = (
    "room|location|building and room|building room|bldg room|classroom|venue|facility id|raum|ort|salle|aula|"
    "sala|lokaal|аудитория|教室|강의실|חדר"
)
OPEN_TO = "open to|restricted to|eligible groups|offen für|ouvert à|abierto a"
COMPONENT = "component|type|section type|class type|schedule type|instructional format|instructional method"
STATUS = (
    "status|section status|class status|statut|estado|active|is active|enabled|offered|running|aktiv|actif|"
    "activo|attivo|actief|cancelled|canceled|inactive|withdrawn"
)
GROUPS = (
    "groups|grades|grade levels|grade range|year groups|years|classes|eligibility|eligible|eligible grades|"
    "gruppen|klassen|klassenstufen|jahrgänge|stufen|groupes|niveaux|grupos|gruppi|groepen"
)
PREREQUISITES = (
    "prerequisites|prerequisite|prereq|prereqs|pre req|pre requisites|requires|voraussetzungen|prérequis|"
    "prerrequisitos"
)


def _either_order(first: str, second: str) -> str:
    return "|".join(f"{a} {b}|{b} {a}" for a in first.split("|") for b in second.split("|"))


_CROSS = (
    "xl|xlst|xlist|cross list|crosslist|cross listed|crosslisted|cross listing|combined|comb|shared|joint"
)
_LIMIT = "cap|capacity|max|maximum|limit|seats|quota|kapazität|capacité"
_GRADE = "grade|year|klasse|jahrgang|stufe|niveau|grado|groep"
CROSS_LIST = (
    f"{_CROSS.rpartition('|combined')[0]}|{_either_order(_CROSS, 'group|id|code|with|sect|section|sections')}"
)
SHARED_CAPACITY = _either_order(_CROSS, f"{_LIMIT}|enrl cap|enrollment cap|enrollment capacity")
INSTRUCTOR_LIMIT = _either_order(
    "supervisor|instructor|lecturer|advisor|tutor|teacher|betreuer|per supervisor", _LIMIT
)
LOWEST_GRADE = _either_order("min|minimum|lowest|from|von|ab", _GRADE)
HIGHEST_GRADE = _either_order("max|maximum|highest|to|bis", _GRADE)

STUDENT = (
    "student|student id|student number|student no|student nr|student code|id number|sid|emplid|netid|uid|"
    "user id|matriculation number|matric|roll number|roll no|pupil id|"
    "pupil number|candidate number|registration number|"
    "matrikelnummer|matrikelnr|matrikel|schülernummer|schüler id|numéro étudiant|n étudiant|matricule|"
    "matrícula|matricola|legajo|studentnummer|leerlingnummer|nr albumu|öğrenci no|学号|学籍番号|"
    "학번|תעודת זהות"
)
STUDENT_WEAK = (
    "id|username|user name|login|user|respondent|participant|applicant|pupil|person|benutzername|identifiant|"
    "schüler|étudiant|élève|estudiante|alumno|aluno|studente|leerling|студент|学生|nr|no|number|code"
)
EMAIL = (
    "email|e mail|email address|mail|e mail adresse|courriel|adresse e mail|correo|correo electrónico|邮箱"
)
NAME = (
    "name|full name|student name|your name|user full name|display name|vollständiger name|nom complet|"
    "nombre completo|nome completo|naam|namn|navn|imię i nazwisko|ad soyad|фио|姓名|氏名|名前|이름|שם"
)
FIRST_NAME = "first name|given name|forename|vorname|prénom|nombre|nome|voornaam|förnamn|imię|имя"
LAST_NAME = (
    "last name|surname|family name|nachname|familienname|nom|nom de famille|apellido|apellidos|cognome|"
    "sobrenome|achternaam|efternamn|nazwisko|soyad|фамилия"
)
NOT_STUDENT = "parent|guardian|teacher|advisor|adviser|instructor|response|phone|eltern"
GROUP = (
    "group|groups|cohort|class|year|year group|class year|grade|grade level|homeroom|form|level|"
    "standing|house|tutor group|klasse|"
    "gruppe|jahrgang|stufe|classe|groupe|promotion|grupo|clase|turma|gruppo|klas|groep|klass|klasa|sınıf|группа|"
    "класс|班级|年级|学年|학년|כיתה"
)
GROUP_WEAK = "program|programme|major|degree|studiengang"
BUDGET = "budget|tokens|endowment|presupuesto|orçamento|бюджет|预算"
MAX_COURSES = (
    "max courses|maximum courses|max classes|course limit|number of courses|courses wanted|how many courses|"
    "course load|max kurse|anzahl kurse|nombre de cours|max cursos"
)
MIN_COURSES = "min courses|minimum courses|min classes|required courses|min kurse|min cursos"
MAX_CREDITS = "max credits|maximum credits|credit limit|max units|max ects|max cu|max créditos"
MIN_CREDITS = "min credits|minimum credits|min units|min ects|min cu|min créditos"
COMPLETED = (
    "completed|completed courses|courses completed|courses taken|already taken|passed|passed courses|"
    "previous courses|bestanden|bestandene kurse|cours validés|cursos aprobados"
)
FIXED = (
    "fixed|assigned|pre assigned|preassigned|allocated|pre allocated|preallocated|placed|placement|"
    "pre enrolled|zugeteilt|zugewiesen|gesetzt|fest|attribué|affecté|imposé|asignado|atribuído|assegnato|"
    "toegewezen|geplaatst"
)
TIMESTAMP = (
    "timestamp|completion time|submitted|submitted on|submitted at|submission time|date submitted|"
    "recorded date|"
    "last modified time|zeitstempel|fertigstellungszeit|horodateur|heure de fin|marca temporal|tijdstempel|"
    "carimbo de data hora|informazioni cronologiche|отметка времени|时间戳记|タイムスタンプ"
)
TIMESTAMP_WEAK = "date|time|start time|startzeit|datum|fecha|heure de début|hora de inicio"
WEIGHT = (
    "weight|bid|points|score|rating|utility|value|interest|gewicht|punkte|bewertung|poids|note|peso|puntos|"
    "puntuación|pontos|punteggio|punten|вес|балл|权重|分数"
)
RANK = (
    "rank|ranking|order|position|priority|preference|pref|choice number|choice rank|rang|priorität|präferenz|"
    "reihenfolge|priorité|ordre|prioridad|orden|preferencia|prioridade|voorkeur|приоритет|順位"
)
QUALIFIERS = (
    "local|global|internal|print|short|long|load|level|method|academic|building|total|aggregated|"
    "instructional|first|last"
)
"""Words that name no column, and help to split a header such as LOCALMAX."""
TOTALS = "total|totals|grand total|sum|summe|gesamt|insgesamt|totale|totaal|average|mean|итого|合计|合計"
