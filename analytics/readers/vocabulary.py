"""The words of exports, mapped onto ours. All are compared after `plain`."""

import re
import unicodedata
from functools import lru_cache

from analytics.alarm_log import Level
from analytics.readers.options import Meaning


@lru_cache(maxsize=50_000)
def plain(word: str) -> str:
    """Without case, accents, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", word.casefold()))


@lru_cache(maxsize=50_000)
def plain_column(name: str) -> str:
    """Also without a unit in brackets."""
    return plain(re.sub(r"[(\[].*?[)\]]", "", name)) or plain(name)


def _ranked(words: str) -> tuple[str, ...]:
    return tuple(words.split())


# For each role the likeliest name comes first.
COLUMN_NAMES = {
    "end": _ranked(
        "end endtime endtimestamp timestampend timeend enddatetime endedat returntime rtntime"
        " returnedat cleartime clearedtime clearedat cleared returned timeout offtime timeoff"
        " normaltime"
        " stoptime stop enddate ende endzeit gegangen zeitgegangen gehtzeit bis fin heurefin"
        " heuredefin datefin datedefin disparition horafin horadefin fechafin fechadefin hasta"
        " until to"
    ),
    "end_date": _ranked("enddate dateend returndate cleardate enddatum datefin fechafin"),
    "acknowledged": _ranked(
        "acktime acktimestamp acknowledgetime acknowledgedtime acknowledgementtime ackedat"
        " acknowledgedat timeacknowledged acknowledged acked ack quittiert quittierzeit"
        " acquittement heureacquittement reconocimiento horareconocimiento"
    ),
    "time": _ranked(
        "start starttime starttimestamp timestampstart timestart startdatetime startedat"
        " activetime activationtime activatedat activated alarmtime"
        " occurred firstoccurrence raisedat raised timein ontime"
        " timeon timestamp datetime eventtime eventtimestamp eventstamp timestring dateandtime"
        " localtime time timeofday tiempo zeitstempel datumzeit datumuhrzeit zeit uhrzeit beginn"
        " gekommen horodatage dateheure heure debut fechahora fechayhora hora inicio tstamp ts"
        " startdate kommtzeit zeitgekommen zeitpunkt dateetheure datededebut heurededebut"
        " apparition marcadetiempo fechadeinicio horadeinicio von desde from"
        " iptrendtime date datum fecha seconds minutes"
    ),
    "date": _ranked("date eventdate startdate datum fecha day"),
    "milliseconds": _ranked("ms msec millis milliseconds millisecond millisekunden"),
    "tag": _ranked(
        "tag tagname tagid alarmtag point pointname pointid module sourcename source deviceid"
        " device instrument sensor loop variable varname messstelle repere etiqueta equipment"
        " turbine machine asset alarmname alarm alarmid alarme alarma msgnumber msgnr meldenummer"
        " messpunkt kennzeichen kks mnemonique equipement punto equipo instrumento"
        " node code signal channel name object nom nombre"
    ),
    "identifier": _ranked(
        "identifier alarmidentifier condition conditionname alarmcondition alarmtype attribute"
        " parameter alarmid alarmname alarmcode code type alarm alarmlevel kennung typ tipo"
        " alarmart alarmtyp meldeart bedingung typedalarme tipodealarma condicion"
    ),
    "state": _ranked(
        "state alarmstate status alarmstatus eventstate transition zustand etat estado active"
    ),
    "priority": _ranked(
        "priority alarmpriority prio prioritylevel eventlevel prioritat prioritaet priorite"
        " prioridad severity alarmseverity dringlichkeit gravite severite gravedad severidad"
    ),
    "class": _ranked("class alarmclass classname category klasse classe clase"),
    "area": _ranked(
        "area plantarea processarea console bereich anlagenbereich anlage zone"
        " secteur zona plantunit unit"
    ),
    "description": _ranked(
        "description desc alarmdescription tagdescription message alarmtext msgtext text desc1"
        " messagetext statustext summary beschreibung meldetext meldung descripcion mensaje libelle"
    ),
    "episode": (),
    "event": (),
    "value": _ranked("value varvalue iptrendvalue pv reading measurement wert valeur valor"),
    "quality": _ranked(
        "quality opcquality qualitycode statuscode validity valid iptrendqstatus qualitat qualite"
        " calidad status"
    ),
    "unit": _ranked("unit units engunits einheit unite unidad"),
    "user": _ranked(
        "user username userid operator operatorname useraccount actorid benutzer bediener"
        " utilisateur operateur usuario operador"
    ),
}
QUALITY_COLUMNS = COLUMN_NAMES["quality"]
# Names that may as well be a server's or a plant's.
VAGUE_TAG_COLUMNS = _ranked("source sourcename name nom nombre object device machine asset")
# Words that tell a role also as part of a longer name, such as "Alarm Point Tag".
TELLING_WORDS = {
    "tag": _ranked("tag tagname messstelle repere etiqueta"),
    "priority": _ranked("priority prio prioritat priorite prioridad"),
    "description": _ranked("description beschreibung descripcion"),
    "area": _ranked("area bereich"),
}
IDENTIFIER_WORDS = frozenset(
    _ranked(
        "h hh hhh l ll lll hi hihi lo lolo high highhigh low lowlow pvhi pvhh pvlo pvll pvhigh"
        " pvlow badpv dev devhi devlo roc rocp rocn hialm loalm hihialm loloalm offnrm ioc iop"
    )
)
TAG_LIKE = re.compile(r"(?=.*[A-Za-z])(?=.*\d\d)[\w$%][\w$%./:\\\[\]-]{3,79}")
# WinCC notes a stop of its runtime, and the count of rows, in the place of a tag.
SYSTEM_TAG = re.compile(r"\$RT_\w+\$")
TOTAL = re.compile(
    r"(grand |sub)?(totals?|sum|summe|gesamt\w*|somme|suma|totale?s|average|avg|mean|mittel\w*"
    r"|moyenne|promedio|min(imum)?|max(imum)?|count|anzahl"
    r"|end of \w+|\(?\d+ (rows|records))\b.*",
    re.IGNORECASE,
)
HEADING_LABEL = re.compile(r"number of values.*|tag( ?name)?s?:?|.*:", re.IGNORECASE)
UNIT = re.compile(
    r"[\[(].*[\])]|(%|°.?|deg ?[cfk]?|[kmµ]?(pa|bar|psi|w|wh|a|v|hz|g|l|m|s)[ag]?|[cfkth]|ppm"
    r"|rpm|ph|gpm|[ns]?m[23²³]|lbs?|ft3?|bbl|mol|kmol|min|mmhg|inh2o)(/\S+)?",
    re.IGNORECASE,
)
EVENT_TIME_COLUMNS = _ranked("eventtime eventtimestamp eventstamp timestamp")
# Columns that may tell machines with the same alarms apart.
MACHINE_COLUMNS = _ranked(
    "serial serialnumber serialno machine machineid machineno device deviceid station stationid"
    " line lineid turbine turbineid asset assetid equipment equipmentid plc controller unitid"
    " maschine seriennummer maquina"
)
COUNTER_COLUMNS = _ranked("id index row no nr n sample samples record indexlevel0")
GOOD_QUALITY_WORDS = _ranked("good ok gut bon bueno valid true")
# Columns whose words look like states and are not.
NOT_STATE_COLUMNS = _ranked(
    "quality mode validity acked acknowledged suppressed disabled shelved shelving"
)
# What a machine's status log says while nothing is wrong.
RESTING_WORDS = _ranked(
    "0 running run ok systemok normal normaloperation operating inoperation production ready"
    " noerror noerrors nofault noalarm betrieb inbetrieb keinfehler"
)

_STATES: dict[Meaning, str] = {
    "activation": "alm alarm active activated activation act on raised raise set in came come"
    " coming incoming inalarm alarmset alarmon unackalm kommt gekommen kommend aktiv ein"
    " apparition apparu actif activo activa activada alarma alarme",
    "return": "rtn nr return returned returntonormal normal clear cleared inactive inact off ok"
    " out went gone going outgoing recovered recover reset alarmclear alarmcleared"
    " alarmoff unackrtn geht"
    " gegangen gehend inaktiv aus disparition disparu inactif retour inactivo inactiva retorno",
    "acknowledgement": "ack acked acknowledge acknowledged acknowledgement acknowledgment ackalm"
    " alarmack alarmacknowledged quittiert quittierung acquitte acquittement reconocido reconocida",
}
STATE_WORDS = {word: meaning for meaning, words in _STATES.items() for word in words.split()}
_OTHER_EVENTS: dict[Meaning, str] = {
    "shelved": "shelve shelved reshelve reshelved shelving alarmshelved alarmshelvedset",
    "unshelved": "unshelve unshelved unshelving alarmunshelved alarmshelvedclear",
    "suppressed": "suppress suppressed suppression inhibit inhibited alarmsuppressed"
    " alarmsuppressedset unterdruckt",
    "unsuppressed": "unsuppress unsuppressed uninhibit uninhibited alarmunsuppressed"
    " alarmsuppressedclear",
    "disabled": "disable disabled disabl alarmdisabled alarmdisabledset gesperrt",
    "enabled": "enable enabled alarmenabled alarmdisabledclear freigegeben",
    "operator_change": "change operator operatoraction operatorchange action write userwrite"
    " tracking bedienung",
    "state_change": "statechange changeofstate modechange",
    "other": "system message audit comment login logon logout logoff download",
}
OTHER_EVENT_WORDS = {
    word: meaning for meaning, words in _OTHER_EVENTS.items() for word in words.split()
}
FLAG_WORDS: dict[str, Meaning] = {
    **dict.fromkeys(("1", "true", "yes", "wahr", "vrai", "verdadero"), "activation"),
    **dict.fromkeys(("0", "false", "no", "falsch", "faux", "falso"), "return"),
}

_PRIORITIES: dict[Level, str] = {
    "low": "low lo l lowest minor advisory diagnostic info information journal niedrig gering"
    " basse bas baja",
    "medium": "medium med m moderate warning mittel moyenne media",
    "high": "high hi h highest major urgent critical emergency safety hoch kritisch haute critique"
    " alta critica",
}
PRIORITY_WORDS = {word: level for level, words in _PRIORITIES.items() for word in words.split()}
ABOVE_HIGH_WORDS = _ranked("highest urgent critical emergency kritisch critique critica")
ONLY_LOGGED_WORDS = _ranked("journal journalonly log logonly logged event eventonly protokoll")

_MONTHS = (
    "jan january januar janv janvier ene enero",
    "feb february februar fevr fev fevrier febrero",
    "mar march marz mrz mars marzo",
    "apr april avr avril abr abril",
    "may mai mayo",
    "jun june juni juin junio",
    "jul july juli juil juillet julio",
    "aug august aout ago agosto",
    "sep sept september septembre septiembre",
    "oct october okt oktober octobre octubre",
    "nov november novembre noviembre",
    "dec december dez dezember decembre dic diciembre",
)
MONTH_WORDS = {word: number for number, words in enumerate(_MONTHS, 1) for word in words.split()}
DATE_FILLERS = frozenset(
    _ranked(
        "t at uhr de of st nd rd th mon tue wed thu fri sat sun monday tuesday wednesday thursday"
        " friday saturday sunday"
        # A zone's initials can stand for several zones, so the time is kept as it is written.
        " cet cest mez mesz bst wet west eet eest est edt cst cdt mst mdt pst pdt ist jst kst sgt"
        " aest aedt awst"
    )
)
