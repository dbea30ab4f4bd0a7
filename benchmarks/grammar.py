"""Sentences of an invented rulebook. A small vocabulary and stock sentences make them as repetitive as real rules."""

import re
from random import Random

# Earlier choices are likelier, as a few terms do most of a rulebook's work.
_CHOICES = {
    "party": "clearing member|participant|market maker|broker|member firm|trading adviser|fund manager|"
    "delivery agent|liquidity provider|settlement bank|warehouse operator|floor official|non-member customer",
    "body": "the Exchange|the Clearing House|the Board|the Market Regulation Department|the Risk Committee|"
    "the Chief Regulatory Officer|the Hearing Panel|the Control Center",
    "modal": "shall|must|may|shall not|may not|must not|should",
    "verb": "report|submit|record|retain|confirm|cancel|disclose|review|amend|allocate|transfer|verify|publish|match",
    "done": "reported|submitted|recorded|confirmed|cancelled|disclosed|reviewed|amended|allocated|transferred|modified",
    "thing": "order|block trade|position|delivery notice|margin deposit|customer account|audit trail|settlement price|"
    "warehouse receipt|financial statement|request for quote|spread transaction|letter of credit|"
    "risk limit|give-up",
    "kind": "open|eligible|outstanding|pre-execution|electronic|written|reportable|off-exchange|final|disputed|"
    "same-day",
    "product": "energy futures|equity index options|interest rate swaps|grain futures|metals options|currency futures|"
    "dairy options|freight futures|weather contracts|livestock futures|emissions contracts",
    "count": "five (5)|ten (10)|30|15|three (3)|60|two (2)|90|45|20|120",
    "unit": "business days|minutes|seconds|calendar days|hours|months",
    "event": "the close of trading|execution|receipt of notice|the last trading day|a written request|settlement|"
    "the opening of the market|a default|the end of the month|a change of control",
    "manner": "in the form that {body} prescribes|through the trading platform|in writing|without undue delay|"
    "in accordance with Rule {rule}|in good faith|at the customer’s request|on a gross basis|by electronic means",
    "condition": "Unless {body} directs otherwise|Except as provided in Rule {rule}|Subject to Rule {rule}|"
    "Where the {thing} exceeds {amount} contracts|If the {party} fails to {verb} the {thing}|During an emergency",
    "duty": "{verb} each {kind} {thing} {manner}|{verb} any {thing} in {product} within {count} {unit} after {event}|"
    "{verb} the {thing} no later than {count} {unit} before {event}|{verb} and {verb} every {kind} {thing}|"
    "{verb} the {kind} {thing} of another {party} without the consent of {body}",
    "sentence": "A {party} {modal} {duty}.|{condition}, a {party} {modal} {duty}.|"
    "Each {kind} {thing} in {product} {modal} be {done} {manner} within {count} {unit} after {event}.|"
    "{body} may require a {party} to {duty}, and {modal} {verb} the {thing} {manner}.|"
    "No {party} shall {duty} unless the {thing} has been {done} {manner}.|"
    "The fee for each {kind} {thing} in {product} is ${amount}, payable within {count} {unit} after {event}.|"
    "The term “{kind} {thing}” means any {thing} in {product} that a {party} has {done} {manner}.",
    "stock": "A violation of this Rule may result in disciplinary action.|"
    "Records shall be retained for five (5) years and produced to the Exchange upon request.|"
    "Nothing in this Rule limits the authority of the Board.|"
    "The Exchange may waive this requirement where it finds that a waiver is in the best interests of the market.",
    "topic": "Reporting|Approval|Transfer|Review|Custody|Cancellation|Disclosure|Allocation|Pricing|Retention",
}
CHOICES = {name: choices.split("|") for name, choices in _CHOICES.items()}
_WEIGHTS = {name: [1 / (rank + 2) for rank in range(len(choices))] for name, choices in CHOICES.items()}
_SLOT = re.compile(r"\{(\w+)\}")
STOCK_SHARE = 0.1


def expand(name: str, chance: Random) -> str:
    if name == "rule":
        return f"{chance.randint(1, 30)}.{chance.randint(1, 12)}"
    if name == "amount":
        return f"{chance.randint(1, 99) * chance.choice((5, 10, 100)):,}"
    pattern = chance.choices(CHOICES[name], _WEIGHTS[name])[0]
    return _SLOT.sub(lambda slot: expand(slot[1], chance), pattern)


def sentence(chance: Random) -> str:
    text = expand("stock" if chance.random() < STOCK_SHARE else "sentence", chance)
    return text[0].upper() + text[1:]


def paragraph(chance: Random) -> str:
    return " ".join(sentence(chance) for _ in range(chance.choice((1, 2, 2, 3, 4))))


def heading(chance: Random) -> str:
    return f"{expand('topic', chance)} of {expand('kind', chance).title()} {expand('thing', chance).title()}s"
