"""What a header cell means."""

import re
import unicodedata
from functools import lru_cache

# Compared in lower case, without spaces, punctuation or units.
HEADERS = {
    "p": "p pj pi processingtime processingtimes normalprocessingtime basicprocessingtime "
    "processtime proctime normaltime duration time bearbeitungszeit dauer durée "
    "加工时间 正常加工时间 基本加工时间",
    "b": "b bj bi deteriorationrate deteriorationrates deterioration wearrate wear rate "
    "agingrate ageingrate verschleiss verschleissrate 恶化率 退化率 恶化系数",
    # Of several name columns, the earliest in this list is used.
    "name": "name jobname taskname names job jobs task tasks 工件名称 名称 工件 auftrag "
    "jobid jobno jobnumber id j no 工件编号 编号",
}
WORDS = {role: words.split() for role, words in HEADERS.items()}
ROLE_OF = {word: role for role, words in WORDS.items() for word in words}

UNITS = {
    "milliseconds": "ms msec millisecond milliseconds 毫秒",
    "seconds": "s sec secs second seconds sek sekunden 秒",
    "minutes": "min mins minute minutes minuten 分 分钟",
    "hours": "h hr hrs hour hours std stunden 小时",
    "days": "d day days tage 天",
    "weeks": "wk wks week weeks wochen 周",
    "months": "month months monate 月",
}
UNIT_OF = {word: unit for unit, words in UNITS.items() for word in words.split()}
FILLERS = {"in", "per", "position", "pos", "unit", "units", "of", "the"}
BRACKETS = r"[(\[].*?[)\]]"
MONEY = re.compile(r"[€£¥]|\$\s*/|[(\[]\s*\$\s*[)\]]")
PER_CENT = re.compile(r"%|per ?cent|pct|prozent|百分", re.IGNORECASE)
# A bracket can turn these into something else, as in "Time (start)".
VAGUE = {"time", "rate"}

TOTALS = (
    "total totals sum grandtotal overall summe gesamt gesamtergebnis ergebnis somme totale totaal "
    "suma итого σ 合计 总计 总和 汇总"
)
SUMMARIES = (
    "subtotal average mean avg median min max minimum maximum count durchschnitt mittelwert "
    "小计 平均 平均值"
)


def words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text).casefold())


@lru_cache(maxsize=4096)
def key(cell: object) -> str:
    """The known header that a cell spells, or ""."""
    if not isinstance(cell, str) or len(cell) > 200 or MONEY.search(cell):
        return ""  # a rate in money is not a wear rate
    text = unicodedata.normalize("NFKC", cell)
    bare = _bare(re.sub(BRACKETS, " ", text))
    if bare in VAGUE:
        bare = _bare(PER_CENT.sub(" ", text))
    if bare in ROLE_OF:
        return bare
    for symbol in "pj", "bj", "p", "b":  # "processing time p_j", "恶化率b"
        for rest in bare.removesuffix(symbol), bare.removeprefix(symbol):
            if ROLE_OF.get(rest) == symbol[0] and len(rest) > 2:
                return rest
    return ""


def _bare(text: str) -> str:
    return "".join(word for word in words(text) if word not in UNIT_OF and word not in FILLERS)


def role(cell: object) -> str:
    """ "p", "b", "name" or ""."""
    return ROLE_OF.get(key(cell), "")


def is_unit(cell: str) -> bool:
    return len(found := words(cell)) == 1 and found[0] in UNIT_OF


def unit(cell: str) -> str:
    """The unit that a header names, or ""."""
    if PER_CENT.search(unicodedata.normalize("NFKC", cell)):
        return "%"
    return next((UNIT_OF[word] for word in words(cell) if word in UNIT_OF), "")
