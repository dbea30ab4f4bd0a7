"""The provisions of 17 CFR 40 that set a period of notice, and which of them a submission is made under."""

import re
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from regdiff.model.document import Document, blocks_at
from regdiff.model.prose import sentences
from regdiff.part40.forms import ticked_boxes


class Provision(NamedTuple):
    """`days` run from filing to effect, and are negative where the filing may follow. None is no period."""

    citation: str
    cited_as: str  # a pattern for the whole of a citation
    subject: str
    days: int | None = None
    business: bool = False
    review: bool = False  # the Commission may end the period early


CERTIFICATION = Provision("40.6(a)(3)", r"40\.6(?:\(a\).*)?", "a certified rule", 10, business=True)
EMERGENCY = Provision("40.6(a)(6)(i)", r"40\.6\(a\)\(6\)(?:\(i\))?", "an emergency rule", -1)
STANDARDS = Provision("40.6(a)(6)(ii)", r"40\.6\(a\)\(6\)\(ii\)", "standards for emergencies", 10, business=True)
DELISTING = Provision("40.6(a)(8)", r"40\.6\(a\)\([89]\).*", "a delisting or withdrawal with no open interest")
NOTIFICATION = Provision("40.6(d)", r"40\.6\([de]\).*", "a change that needs no certification")
SYSTEMIC_EMERGENCY = Provision("40.10(h)", r"40\.10\(h\).*", "a clearing organization's emergency change", -1)
ADVANCE_NOTICE = Provision("40.10(a)", r"40\.10(?:\(a\).*)?", "an advance notice", 60, review=True)
# A citation is of the first row that it fits.
PROVISIONS = (
    Provision("40.2(a)(2)", r"40\.2(?:\([ad]\).*)?", "a certified product", 1, business=True),
    Provision("40.3(c)", r"40\.3(?:\([ac]\).*)?", "the review of a product", 45, review=True),
    Provision("40.5(c)", r"40\.5(?:\([ac]\).*)?|40\.4\(a\)", "the review of a rule", 45, review=True),
    Provision("40.4(b)(5)", r"40\.4(?:\(b\)(?:\(5\).*)?)?", "a non-material agricultural change", 10, business=True),
    EMERGENCY,
    STANDARDS,
    DELISTING,
    CERTIFICATION,
    NOTIFICATION,
    SYSTEMIC_EMERGENCY,
    ADVANCE_NOTICE,
)
_TEN_DAYS_SINCE = date(2011, 9, 26)  # 76 FR 44776
_FORMER_CERTIFICATION = CERTIFICATION._replace(citation="40.6(a)(2), as it then stood,", days=1)

_CITATION = re.compile(r"(?<![\d.$])40\.\d\d?(?!\d|\.\d| ?%)(?: ?\((?:[a-z]|\d\d?|[ivx]+)\))*")
_AUTHORITY = re.compile(r"\b(?:regulations?|regs?|rules?|sections?|C\.?F\.?R|CFTC|under|pursuant)\b|§", re.I)
_ACT = re.compile(r"certif|submi[ts]|notif|notice|request|\bfil(?:e[sd]?|ing)\b|pursuant|withdr[ae]w|delist", re.I)
_ANOTHER_FILING = re.compile(
    r"\b(?:previously|originally|earlier|separately|(?:separate|prior|subsequent|later) (?:submission|filing|letter))\b"
    r"|\b(?:was|were|had been) (?:\w+ )?(?:self-)?(?:certified|submitted|filed|approved|listed)"
    r"|\bwill (?:also )?(?:be )?(?:self-)?(?:certif|submit|file)",
    re.I,
)
_PRESENT_ACT = re.compile(r"\b(?:hereby|certifies|submits|notifies|requests|is (?:self-)?certifying)\b", re.I)
_DENIED = re.compile(r"(?:\b(?:not|no(?!\.)|nor|neither|rather than|instead of)\b[^,;]{0,45}|\bnon-?)$", re.I)
_SUPPOSED = re.compile(
    r"\b(?:(?-i:may)|can|could|would|if|should|in the event|in case|(?:power|authority|ability|right) to|retains?"
    r"|standards|procedures (?:for|to)|core principle|(?:permit|allow|authorize|empower|enable)s"
    r"|(?:has|have|maintains?) (?:adopted |\w+ )?(?:emergency )?(?:rules|procedures))\b|^\W*Emergency Authority\b",
    re.I,
)
_EMERGENCY = re.compile(
    r"\b(?:(?:is|are|as|this|these|certifies|certifying|adopts|implements)(?: an?| the following)?"
    r"|(?:adopt|implement)\w+ an?) (?:temporary )?"
    r"emergency (?:rule|amendment|action)s?\b(?! \d)"
    r"|\bemergency (?:rule )?(?:self-)?(?:certification|submission|filing|basis)|\b(?:notice|notification) of emergency"
    r"|\b(?:took|taken|takes|taking) (?:\w+ ){0,2}emergency action|\bexercis(?:ed|es|ing) its emergency"
    r"|\b(?:respon(?:se|d|ds) to|because of|due to|declare[ds]|to address) (?:an?|the) (?:[\w-]+ ){0,2}emergency"
    r"|\bemergency exists|^\W*(?:Re|Subject) ?:\W*emergency (?:rule|action)\b(?! \d)",
    re.I,
)
_STANDARDS = re.compile(r"\b(?:standards|procedures) for respon\w+ to (?:an )?emergenc", re.I)
_DELISTS = re.compile(r"\bde-?list|\bwithdr[ae]w\w* (?:[\w-]+ ){0,3}(?:self-)?certification", re.I)
_UNHELD = re.compile(
    r"\b(?:no|zero|without|not have(?: any)?|none of [^.;]{0,40} ha(?:s|ve)) (?:\w+ ){0,3}open (?:interest|positions)"
    r"|\bopen interest (?:[\w-]+ ){0,5}is (?:zero|nil)",
    re.I,
)
_HELD = re.compile(r"\b(?:has|have|is|remains) (?:still |currently |some |existing )?open interest", re.I)
_PUTS_OFF = re.compile(
    r"\b(?:withdraws|withdrawing|postpones|postponing|delays|delaying) (?:[\w-]+ ){0,4}"
    r"(?:submission|effective date|implementation)\b",
    re.I,
)


def made_under(document: Document) -> dict[Provision, list[str]]:
    """Each provision whose period applies, with the sentences that invoke it."""
    ticked = [box for block in blocks_at(document, "cover") for box in ticked_boxes(block.text)]
    said = [sentence for block in blocks_at(document, "letter") for sentence in sentences(block.text)]
    if _claims(_PUTS_OFF, said):
        return {}  # notice ran from the submission that this one withdraws or postpones
    cited = [(found[0], box) for box in ticked for found in _CITATION.finditer(box)] + list(_invoked(said))
    cited = [(citation.replace(" ", ""), sentence) for citation, sentence in cited]
    under: dict[Provision, list[str]] = {}
    narrowed = {citation.partition("(")[0] for citation, _ in cited if "(" in citation}
    weekly = any("weekly noti" in sentence.lower() for sentence in said)
    for citation, sentence in dict.fromkeys(cited):
        if citation in narrowed:
            continue  # a bare section means the paragraph that is cited elsewhere
        if citation == "40.6" and weekly:
            citation = NOTIFICATION.citation
        if provision := next((row for row in PROVISIONS if re.fullmatch(row.cited_as, citation)), None):
            under.setdefault(provision, []).append(sentence)
    _apply_exemptions(under, ticked, said)
    filed = document.filing and document.filing.filed
    if filed and filed < _TEN_DAYS_SINCE and CERTIFICATION in under:
        under[_FORMER_CERTIFICATION] = under.pop(CERTIFICATION)
    return under


def _invoked(said: list[str]) -> Iterator[tuple[str, str]]:
    """A citation counts where the letter acts under it, and not where it tells of another filing."""
    for sentence in said:
        subject = re.search(r"\b(?:Re|RE|Subject) ?:", sentence)
        aside, acts = _ANOTHER_FILING.search(sentence), _PRESENT_ACT.search(sentence)
        if not (subject or acts or (_ACT.search(sentence) and not _SUPPOSED.search(sentence))):
            continue
        for found in _CITATION.finditer(sentence):
            before = sentence[max(found.start() - 100, 0) : found.start()]
            if _DENIED.search(before) or not (subject or "(" in found[0] or _AUTHORITY.search(before)):
                continue
            if not aside or ((subject or acts) and max(acts.start() if acts else 0, found.start()) < aside.start()):
                yield found[0], sentence


def _apply_exemptions(under: dict[Provision, list[str]], ticked: list[str], said: list[str]) -> None:
    """An exemption that the filing claims, by citation or in words, takes the place of the general period."""
    claimed = _claims(_EMERGENCY, said)
    standards = any(_STANDARDS.search(sentence) for sentence in said)
    if standards and not claimed and EMERGENCY in under and "(6)(i)" not in "".join(under[EMERGENCY]):
        under[STANDARDS] = under.pop(EMERGENCY)
    for general, urgent in ((CERTIFICATION, EMERGENCY), (ADVANCE_NOTICE, SYSTEMIC_EMERGENCY)):
        if general in under and (claimed or urgent in under):
            under.setdefault(urgent, []).extend(under.pop(general))
    if CERTIFICATION in under and (standards or STANDARDS in under):
        under.setdefault(STANDARDS, []).extend(under.pop(CERTIFICATION))
    unheld = any(_UNHELD.search(sentence) for sentence in said)
    delists = any("Delisting" in box for box in ticked) or (unheld and _claims(_DELISTS, said))
    if not unheld and _claims(_HELD, said):
        if DELISTING in under:
            under.setdefault(CERTIFICATION, []).extend(under.pop(DELISTING))
    elif delists or DELISTING in under:
        under.pop(CERTIFICATION, None)


def _claims(pattern: re.Pattern[str], said: list[str]) -> bool:
    """Whether a sentence states it as a fact: neither denied, nor supposed, nor told of another filing."""
    leads = (sentence[: found.start()][-200:] for sentence in said for found in pattern.finditer(sentence))
    return any(not (_DENIED.search(lead) or _SUPPOSED.search(lead) or _ANOTHER_FILING.search(lead)) for lead in leads)
