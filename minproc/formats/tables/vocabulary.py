"""The usual headers of each role, in lower case. They only help: a table under other headers is asked about."""

import re

# What the tasks of a trade are called. Beside a proper name column, these only describe the task.
_THINGS = (
    "patient customer client order workorder case item ticket request process procedure project product batch "
    "lot flight kunde auftrag commande cliente paciente pedido"
)
LAST_RESORT = 4  # their rank
# Each role's usual names without spaces, in ranks. Of two headers for one role, that of the earlier rank is taken.
NAMES = {
    "task": (
        "task",
        "taskname name job jobname activity activityname operation step node "
        "aufgabe vorgang vorgangsname tätigkeit tâche tache activité nom tarea actividad nombre",
        "id taskid jobid activityid nodeid taskno jobno tasknumber jobnumber",
        "j no nr number key",
        " ".join(thing + ending for thing in _THINGS.split() for ending in ("", "name", "id", "no", "number")),
    ),
    "duration": (
        "duration",
        "durations taskduration dur processingtime proctime processing executiontime exectime runtime "
        "runningtime bursttime burst servicetime computationtime wcet p pj pi dauer bearbeitungszeit durée duree "
        "duración duracion",
        "time length t tj ti",
    ),
    "release": (
        "release",
        "releases releasetime releasedate released releasedat ready readytime readydate readyat arrival "
        "arrivaltime arrivaldate arrives earlieststart earlieststarttime availablefrom notbefore r rj ri "
        "notearlierthan noearlierthan startnoearlierthan canstart canstartat canstartfrom readyfrom availableat "
        "ankunft freigabe frühesterstart frühesterbeginn arrivée arrivee débutauplustôt llegada",
        "earliest available",
    ),
    "deadline": (
        "deadline",
        "deadlines deadlinetime due duedate duetime dueby dueat latestfinish latestfinishtime latestend "
        "finishby d dj di frist fällig fälligkeit fälligam spätestesende échéance echeance datelimite "
        "datedéchéance fechalímite fechalimite vencimiento",
        "neededby needby needbydate requiredby dueon notlaterthan nolaterthan finishnolaterthan "
        + " ".join(
            f"{must}{done}by"
            for must in ("", "must", "mustbe", "tobe", "needstobe", "hastobe")
            for done in ("done", "complete", "completed", "finish", "finished", "deliver", "delivered", "end")
        ),
    ),
    "predecessors": (
        "predecessors",
        "predecessor pred preds immediatepredecessors immediatepredecessor predecessorids dependson depends "
        "dependencies dependency deps prerequisites prerequisite precededby blockedby vorgänger vorgaenger "
        "prédécesseurs prédécesseur predecesseurs antécédents predecesoras predecesores dependencias",
        "after requires needs parents",
    ),
    "start": (
        "start starttime startdate startdatetime startsat startat begin begindate begintime beginn anfang startzeit "
        "début debut datededébut heurededébut inicio início comienzo fechadeinicio horadeinicio shiftstart timein",
        "starts started startedat planstart plannedstart plannedstartdate scheduledstart dtstart "
        "pickup pickuptime checkin",
    ),
    "end": (
        "end endtime enddate enddatetime endsat endat finish finishtime finishdate ende endzeit fertigstellen fin "
        "término datedefin heuredefin fechadefin horadefin shiftend timeout",
        "ends ended endedat planend plannedend plannedenddate plannedfinish scheduledend scheduledfinish dtend "
        "stop stoptime dropoff dropofftime checkout",
    ),
    "date": ("date day weekday dayofweek datum tag jour fecha día dia",),
    "period": ("period taskperiod periode période periodo período periodicity interarrival interarrivaltime",),
    "outline": (
        "outlinelevel outlinenumber outline gliederungsebene gliederungsnummer niveauhiérarchique niveldeesquema "
        "numérohiérarchique númerodeesquema",
    ),
}
# Taken only where no header above fits, and where the cells bear it out.
OTHER_NAMES = {
    "task": "issuekey workitemkey pid proc processus proceso prozess taskcode activitycode code uid uniqueid",
    "label": "label nome naam summary title subject displayname "
    "meeting event shift trip stage phase session course lecture",
    "duration": "bt cputime cpu et exec execution computation service te work effort estimate expected mean "
    "expectedtime meantime normaltime activitytime tasktime timerequired requiredtime timeneeded timetaken takes "
    "ráfaga tiempodeejecución aufwand tiempo temps zeit durata duração duracao",
    "release": "at ai aj arr arrtime arrive arrivetime entry entrytime submit submittime submissiontime "
    "tiempodellegada tempodechegada chegada ankunftszeit",
    "deadline": "relativedeadline reldeadline absolutedeadline",
    "predecessors": "precedent precedents precedence precedingactivity precedingactivities precedingtasks "
    "antecedents predecessoras predecessores predecesora predecesor voraussetzung voraussetzungen",
    "start": "inizio orainizio datainizio początek rozpoczęcie başlangıç начало датаначала времяначала початок "
    "开始 开始时间 开始日期 開始 開始時間 開始時刻 開始日 시작 시작시간 시작일",
    "end": "fine orafine datafine fim einde eind koniec zakończenie bitiş конец окончание датаокончания кінець "
    "времяокончания 结束 结束时间 结束日期 終了 終了時間 終了時刻 終了日 종료 종료시간 종료일",
    "date": "data tarih дата 日期 日付 날짜",
}
SUCCESSORS = re.compile(
    r"(immediate|direct)?(successors?|succs?)(ids?|tasks?|names?|activity|activities)?|followedby|nexttasks?|precedes"
    r"|dependents|nachfolger|successeurs?|sucess?or[ae]s|successori|последователи|紧后.{0,2}|後続.{0,3}"
)
# Words that give away the role of a longer header. The first that fits counts.
PATTERNS = {
    "optimistic": re.compile(r"optimist|\bbest case\b|^(opt|best)$"),
    "pessimistic": re.compile(r"pessimist|pesimist|^pess?$|^worst( case( time| duration| estimate)?)?$"),
    "likely": re.compile(r"likely|probable|realistic|wahrscheinlich|^ml$"),
    "predecessors": re.compile(
        r"^((immediate|direct|task|activity) )?predecessors?( (task|activity|activities|job|name|id|list)s?)*$"
        r"|predecessori|предшеств|poprzedni|voorganger|öncül|紧前|前置|先行|선행"
    ),
    "duration": re.compile(
        r"\b(dur|duration|burst|wcet|estimate|effort|(estimated|execution|processing) time)\b"
        r"|^(duur|süre|czas trwania|длительность|продолжительность|тривалість)\b"
        r"|^(工期|时长|持续时间|所要時間|소요 ?시간)\b"
    ),
    "task": re.compile(r"^\w+ (id|code|key|no|nr|number)$"),
    "label": re.compile(r"^\w+ (name|title)$|^(nom|nome|nombre) (de la|de|da) (tâche|tarea|tarefa|actividad)$"),
}
NOT_THE_DURATION = re.compile(
    r"\b(crash\w*|shortest|longest|min|max|minimum|maximum|remaining|actual|baseline|total|σ|sum|variance|units?"
    r"|type|cost|date|points?|io|i o|percent|break|lag|spent|wait(ing)?|turnaround)\b"
)
# Parts of a header that has no role, yet may well hold a constraint.
HINTS = {
    "release": re.compile(r"releas|\bready|arriv|earliest|\bstart|\bbegin|\bfrom\b"),
    "deadline": re.compile(r"dead ?li|\bdue|latest|finish|\bend\b|\buntil\b|\bcut ?off|\blater than|\bready by\b"),
    "predecessors": re.compile(r"\bpre[dc]e|\bpreds?\b|\bdepend|prereq|\bafter\b|\bparent|\bwaits?\b|successor"),
}
ID_HEADER = re.compile(r"(\b|^p|^u)id$|\b(no|nr|number|key|code|wbs)$")
BOOKKEEPING = re.compile(
    r"\b(updated|modified|viewed|resolved|changed|first response)\b|^link (relates|cloners|duplicate)|^parent summary"
)
HISTORY = re.compile(r"\b(created|completed|actual|baseline)\b")  # beside a plan's own start, these only report
# Headers over how many processors, or how many copies, a row may stand for.
HEADCOUNT = re.compile(
    r"\b(qty|quantity|headcount|staff|workers|people|crew|men|procs|processors|cores|resources|nodes|[cg]pus|machines)\b"
)
# Words of headers over cells that describe a task. They name no task, whatever they look like.
ABOUT_A_TASK = re.compile(
    r"\b(prio|priority|weight|cost|price|profit|value|budget|points?|score|rank|slack|float|count|qty|quantity|size"
    r"|resources?|machines?|processors?|cores?|crew|workers?|people|staff|men|team|owner|assignee|reporter|room"
    r"|status|type|category|risk|progress|complete|completion|calendar|penalty|skill|grade|sex|gender)\b"
)
