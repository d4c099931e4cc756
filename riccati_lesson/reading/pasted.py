"""The steps that clean typed or pasted text, until only the matrix is left.

Every pattern here takes linear time: it is anchored, or starts only at the start of a run, or is bounded.
"""

import re
import unicodedata

from ..errors import RiccatiError

DECIMAL = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eEdD][+-]?[0-9]++)?+"
_LOOKALIKES = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014\ufe63", "-")
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060", "")
    | dict.fromkeys("\u2019\u2032", "'")
    | {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}  # full-width ASCII
)
_PROMPT = r"(?:>>>?|julia>|octave:\d++>) *+"
_NAME = rf"(?:{_PROMPT})?(?:Out\[[\d ]*+\](?://\w+)?[=:]|[^\W\d][\w.]*+\s*+:?=)"
_MEANINGFUL = (
    r"\b10{3}|\b\d++e[+-]?\d|(?i:factor|scaled|times|multipl|transpos)|\(\[|\[\{"  # so not in a title
)
_TITLE = rf"(?:{_PROMPT}|[ \t,;]*+)(?!(?i:nan|inf)\b)(?=[^\W\d])(?:(?!{_MEANINGFUL})[^\n=*×^+\\])++"
_LABEL = re.compile(r"\s*+([^\W\d][^\s,;]*+(?: [^\W\d][^\s,;]*+)*+)[\s,;]")
_WORD = re.compile(r"[^\s,;]+")


def plain(text: str, name: str) -> str:
    """Plain characters and line ends, without comments, continuation marks and quotation marks."""
    if re.search("\x08egin|\x0crac", text):  # Python has read the \b of \begin as a backspace
        raise RiccatiError(f'Python has changed the backslashes in {name}. Put LaTeX in r"""...""".')
    text = "\n".join(text.translate(_LOOKALIKES).splitlines())
    text = re.sub(rf"(?m)^(?:```\w*+|{_PROMPT})$", "", text)  # a fence or a prompt, copied along
    if re.search(r"\d[\u00a0\u202f\u2009]\d{3}(?!\d)", text):
        raise RiccatiError(f"{name} seems to have a space as thousands separator. Write 1000, not 1 000.")
    text = text.translate({ord(c): " " for c in set(text) if unicodedata.category(c) == "Zs"})
    text = re.sub(r"(?ms)^[ \t]*+[%#]\{[ \t]*+$.*?(?:^[ \t]*+[%#]\}|\Z)", "", text)
    if re.search(r"(?m)^[^%#\n]*?\d(?:%| % *+(?:[\t,;\]]|[-+\d.,;% \t\]]*+$))", text):
        raise RiccatiError(f"{name} has a percentage. Write it as a plain number, such as 0.05 for 5%.")
    text = re.sub(r"(?:%|#(?![A-Z/]{3}|##)).*", "", text)  # a spreadsheet's #N/A is no comment
    text = re.sub(r"(?m)^[ \t]*+\.\.\.[ \t]*+$", "…", text)
    text = re.sub(r"\.\.\.[ \t]*+(?:\(?[^\W\d].*+)?\n", " ", text + "\n")
    if re.search(r"\.\.\.|[…⋮⋯⋱]|\\[cdlv]?dots", text):
        raise RiccatiError(
            f"{name} has '...' where entries were left out in printing. Paste it in full, or load it from "
            "a file."
        )
    text = re.sub(r'(?m)^"([^"\n]*+)"$', r"\1", text)
    # A CSV file quotes the cells that have a comma in them.
    if re.search(r'"[-+]?[\d.]++,\d[\d.,]*+"', text) and not re.search("[;\t]", text):
        text = re.sub(r'("[^"\n]*+")|,', lambda part: part[1] or "\t", text)
    return text.replace('"', "")


def title(text: str) -> str:
    """The lines of words above the numbers."""
    above = re.match(rf"(?:(?:{_TITLE}| *+)\n){{0,20}}", text)
    return " ".join(above[0].split()) if above else ""


def one_matrix(text: str, name: str) -> str:
    """What follows the title and `A =`. From the print of a whole `ss` object, the part called `name`."""
    _, *parts = re.split(r"(?m)^ *+(?:\w++\.)?([A-Ea-e]) = *+$", text)
    labels = [label.upper() for label in parts[::2]]
    if re.search(r"Discrete-time.{0,40} model|Sampl(?:e|ing) time", text):
        raise RiccatiError(f"{name} is from a discrete-time model. Give the continuous-time one.")
    if labels == list("ABCDE"):
        raise RiccatiError(f"{name} is from a model Eẋ = Ax + Bu. Give E\\A and E\\B as A and B.")
    if labels == list("ABCD") and name in ("A", "B"):
        return parts[2 * labels.index(name) + 1]
    text = re.sub(rf"\A(?:(?:{_TITLE}| *+)\n){{0,20}}?\s*+{_NAME} *+", "", text)
    if re.search(r"(?m)(?:^|;)[ \t]*+(?!dtype|shape)[^\W\d][\w.]*+(?:\([\d,: ]*+\))? *+=", text):
        raise RiccatiError(f"The text for {name} has several matrices or statements. Paste only {name}.")
    return text


def from_latex(text: str, name: str) -> str:
    """LaTeX's matrices as [[a, b], [c, d]]."""
    if "\\" not in text:
        return text
    text = re.sub(r"\\\\(?:\[[\w. ]{1,9}\])?", ";", text)
    text = re.sub(r"\\(?:left|right)[][()]|\\[][()]|\$|\\(?:begin|end)\{equation\*?\}|\\hline", "", text)
    text = re.sub(r"\\(?:mathbf|mathrm|operatorname|text)\{(\w++)\}", r"\1", text)
    text = re.sub(r"\\[,:;! ]|~|\\h?phantom\{-\}", " ", text)
    text = re.sub(r"\\(?:times|cdot)\b", "*", text)
    text = re.sub(r"(?<![\d.])\\[dt]?frac(?:\{(-?[\d.]++)\}\{([\d.]++)\}|(\d)(\d))", r"\1\3/\2\4 ", text)
    pattern = (
        r"\\begin\{(?:[bpB]?matrix|smallmatrix|array\}\{[lcr| ]*+)\}((?:(?!\\begin|\\end).)*+)\\end\{\w++\}"
    )

    def brackets(matrix: re.Match[str]) -> str:
        rows = [row.split("&") for row in powers(matrix[1]).split(";") if row.strip()]
        return "[" + ", ".join(f"[{', '.join(map(entry, row))}]" for row in rows) + "]"

    def entry(cell: str) -> str:
        cell = re.sub(r"^- ", "-", " ".join(cell.split()))
        cell = re.sub(r"(?<=\d)(?:,|\{,\})(?=\d)(?!\d{3}\b)", ".", cell)
        if not cell or re.search("[ ,]", cell):
            raise RiccatiError(f"{name} has the entry '{cell[:30]}'. Write one plain number, such as 1500.5.")
        return cell

    return re.sub(pattern, brackets, text, flags=re.DOTALL)


def powers(text: str) -> str:
    """2.5*10^-3 and Mathematica's 2.5`*^-3 as 2.5e-3."""
    text = re.sub(r"(?<=[\d.])`[\d.]*+", "", text)
    pattern = r"(?<![\w./^])([\d.]++)(?:\*\^| ?[*×·] ?10\^)(?:\{([+-]?\d++)\}|([+-]?\d++))(?!\.?\^|\*\*)"
    return re.sub(pattern, r"\1e\2\3", text) if "^" in text else text


def without_heading(text: str, name: str) -> tuple[str, tuple[int, int] | None, float]:
    """The text below the size and the common factor that a print may start with, and those two."""
    size, factor = None, 1.0
    pattern = r"(?:julia>.*+)?\s*+(\d{1,9})(?:[×x](\d{1,9})|-element)(?: ++[A-Za-z].*+)? *+\n"
    if stated := re.match(pattern, text):
        size, text = (int(stated[1]), int(stated[2] or 1)), re.sub("[⋅·]", "0", text[stated.end() :])
    # A live script shows 10³ ×, which the clipboard turns into 103 ×.
    scale = re.match(r"\s*+(?:1\.0++e([+-]\d++) *+\*|10\^?(-?[1-9]\d?) ×)[ \t]*+\n", text)
    if scale and (scale[1] or size):
        factor, text = float(f"1e{scale[1] or scale[2]}"), text[scale.end() :]
        if lost := re.search(r"(?<![\d.])0\.0{4,}+(?![\de])", text):
            raise RiccatiError(
                f"{name} is a scaled print, and {lost[0]} is an entry that printing lost. Print it after "
                "'format long g', or load it from a file. If the entry is negligible, write 0."
            )
    return text, size, factor


def column_groups(text: str, name: str) -> str:
    """A wide print comes in groups under 'Columns 1 through 7'. Put them side by side."""
    pattern = r"(?m)^ *+Columns? (\d{1,9})(?: (?:through|to|and) (\d{1,9}))?:? *+$"
    above, *parts = re.split(pattern, text)
    if not parts or not re.fullmatch(rf"\s*+(?:{_TITLE})?\s*+", above):
        return text
    groups, done = [], 0
    for first, last, group in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        groups.append(rows := [line for line in group.split("\n") if line.strip()])
        widths = {len(row.split()) for row in rows}
        if int(first) != done + 1 or len(rows) != len(groups[0]) or widths != {int(last or first) - done}:
            raise RiccatiError(f"{name} is incomplete from column {done + 1} on. Paste the whole print.")
        done = int(last or first)
    return "\n".join(map(" ".join, zip(*groups, strict=True)))


def without_labels(text: str) -> tuple[str, bool]:
    """The text without title and names, and whether its rows had names. What could be a row stays."""
    lines = [line for line in text.split("\n") if line.strip(" \t,;")]
    start = next((i for i, line in enumerate(lines) if not re.fullmatch(_TITLE, line)), len(lines))
    for i in range(min(start, 5)):
        if table := _labelled(lines[i:]):
            return table, True
    if not 0 < start < min(len(lines), 20):
        return text, False
    below = _WORD.findall(lines[start])
    for title in lines[:start]:
        words = _WORD.findall(title)
        cells = re.search(r"[\t,;]", lines[start].strip()) and not re.search(r"[\t,;]\S", title.strip("\t,;"))
        apart = cells or re.search(r"\n[ \t,;]*+\n", text.partition(title)[2][:200])
        numbers = sum(map(_is_number, words))
        alone = start + 1 == len(lines) and len(words) == len(below)
        if numbers > 1 and _is_number(words[-1]) or (numbers or alone) and not apart:
            return text, False
    return "\n".join(lines[start:]), False


def _is_number(word: str) -> bool:
    return bool(re.fullmatch(rf"[+-]?{DECIMAL}", word))


def _labelled(lines: list[str]) -> str:
    """The numbers of a table with a name for every row and column. A wide one repeats the rows' names."""
    groups: list[dict[str, str]] = []
    for line in lines:
        if not any(map(_is_number, words := _WORD.findall(line))):
            widths = {len(words), len(re.split(r"\t|  +", line.strip()))}  # a name may have a space in it
            if re.search(r"\S *+[\t,;] *+[^\s,;]", line) and line[0] not in "\t,;":
                widths.add(len(re.split(r"[\t,;]", line.rstrip(" \t,;"))) - 1)  # a word in the corner cell
            groups.append({})
        elif groups and (label := _LABEL.match(line)) and label[1] not in groups[-1]:
            groups[-1][label[1]] = row = line[label.end() :]
            if not widths & {len(row.split()), len(_WORD.findall(row))}:
                return ""
        else:
            return ""
    if any(list(group) != list(groups[0]) for group in groups):
        return ""
    return "\n".join(" ".join(group[label] for group in groups) for label in groups[0])
