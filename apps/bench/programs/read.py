"""Reads a model with HiGHS, or with a few patterns where HiGHS cannot."""

import gzip
import re
from pathlib import Path

from bench.programs.model import Model, Row, Term, Variable

NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
NAME = r"[^\s\d.+\-*^\[\]<>=:/][^\s+\-*^\[\]<>=:]*"


def text_of(path: Path) -> str:
    data = path.read_bytes()
    return (gzip.decompress(data) if path.suffix == ".gz" else data).decode(errors="replace")


def limited(terms: list[Term], relation: str, side: str) -> Row:
    row = Row(terms)
    if "<" not in relation:
        row.low = float(side)
    if ">" not in relation:
        row.high = float(side)
    return row


def read_opb(text: str) -> Model:
    model = Model()
    for statement in re.sub(r"(?m)^\*.*", "", text).split(";")[:-1]:
        found = re.findall(r"([-+]?\d+)((?:\s+~?x\d+)+)", statement)
        terms = [(float(weight), tuple(factors.split())) for weight, factors in found]
        model.variables |= {x: Variable(0, 1, True) for x in re.findall(r"x\d+", statement)}
        if side := re.search(r"([<>]?=)\s*(\S+)", statement):
            model.rows.append(limited(terms, *side.groups()))
        else:
            model.objective = terms
    return model


def lp_terms(text: str) -> list[Term]:
    terms: list[Term] = []
    bracket = r"\+?\s*\[(.*?)\](\s*/\s*2)?"
    for part, halved in [*re.findall(bracket, text), (re.sub(bracket, "", text), "")]:
        pattern = rf"([-+]?)\s*({NUMBER})?\s*({NAME})?\s*(?:(\^\s*2)|\*\s*({NAME}))?"
        for sign, size, name, square, other in re.findall(pattern, part):
            if size or name:
                factors = tuple(filter(None, (name, name if square else other)))
                terms.append((float(sign + (size or "1")) / (2 if halved else 1), factors))
    return terms


def read_quadratic_lp(text: str) -> Model:
    """For files as ZIMPL writes them: every row has a name, and every bound two sides."""
    headings = r"(?mi)^(minimize|maximize|subject to|bounds|generals?|binar(?:y|ies)|end)\s*$"
    parts = re.split(headings, re.sub(r"\\.*", "", text))
    sections = {
        heading.lower()[:3]: " ".join(body.split())
        for heading, body in zip(parts[1::2], parts[2::2], strict=True)
    }
    model = Model(maximize="max" in sections)
    model.objective = lp_terms(sections["max" if model.maximize else "min"].split(":")[-1])
    for body, relation, side in re.findall(r":([^<>=]*)([<>]?=)\s*(\S+)", sections.get("sub", "")):
        model.rows.append(limited(lp_terms(body), relation, side))
    for terms in [model.objective, *(row.terms for row in model.rows)]:
        model.variables |= {name: Variable() for _, factors in terms for name in factors}
    for low, name, high in re.findall(r"(\S+) <= (\S+) <= (\S+)", sections.get("bou", "")):
        model.variables[name] = Variable(float(low), float(high))
    for name in sections.get("gen", "").split():
        model.variables[name].is_integer = True
    model.variables |= {name: Variable(0, 1, True) for name in sections.get("bin", "").split()}
    return model


def read_with_highs(path: Path) -> Model:
    import highspy

    highs = highspy.Highs()
    highs.silent()
    if highs.readModel(str(path)) == highspy.HighsStatus.kError or highs.getHessianNumNz() > 0:
        raise ValueError(f"{path}: HiGHS does not read it as a linear model")
    lp = highs.getLp()
    names = list(lp.col_names_)
    model = Model(maximize=lp.sense_ == highspy.ObjSense.kMaximize)
    kinds = list(lp.integrality_) or [highspy.HighsVarType.kContinuous] * len(names)
    for name, low, high, kind in zip(names, lp.col_lower_, lp.col_upper_, kinds, strict=True):
        model.variables[name] = Variable(low, high, kind == highspy.HighsVarType.kInteger)
    costs = zip(lp.col_cost_, names, strict=True)
    model.objective = [(lp.offset_, ()), *((cost, (name,)) for cost, name in costs if cost)]
    model.rows = [Row([], *sides) for sides in zip(lp.row_lower_, lp.row_upper_, strict=True)]
    starts, rows, weights = lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_
    for column, name in enumerate(names):
        for entry in range(starts[column], starts[column + 1]):
            model.rows[rows[entry]].terms.append((weights[entry], (name,)))
    return model


def read_model(path: Path) -> Model:
    text = text_of(path)
    if ".opb" in path.suffixes:
        return read_opb(text)
    if ".lp" in path.suffixes and re.search(r"(?m)^[^\\\n]*\s\[", text[:10_000_000]):
        return read_quadratic_lp(text)
    return read_with_highs(path)
