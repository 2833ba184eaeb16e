"""milling.pdf: for each member, how to hold and zero it, the tools, and what to expect."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path

from bevelcad.errors import Notice
from bevelcad.export.mill.program import UNTRIED, Program
from bevelcad.export.mill.sketch import draw_setup
from bevelcad.sheet.pages import LEFT, LINE, RIGHT, printed_pages

_LEGEND = "The frame, the tools and the checks: docs/milling.md of bevelcad."


def write_sheet(path: Path, members: Sequence[tuple[Program, Program]], notices: Sequence[Notice]) -> None:
    design = members[0][0].shop.gearset.design
    with printed_pages(path, design.name, design.units, [notice.message for notice in notices], _LEGEND) as pages:
        for rough, finish in members:
            pages.turn(f"{finish.member.name.title()}: milling the teeth")
            pages.y -= 0.5 * LINE
            pages.paragraph(UNTRIED)
            for notice in finish.notices:
                pages.advance()
                pages.text(LEFT, "Warning", bold=True)
                pages.paragraph(notice.message)
            pages.heading("Hold and zero the work")
            draw_setup(pages, finish)
            for number, step in enumerate(_steps(rough, finish), 1):
                pages.paragraph(f"{number}. {step}")
            pages.heading("Tools")
            for index, (label, *values) in enumerate(_tool_rows(rough, finish)):
                pages.advance(shaded=index % 2 == 1)
                pages.text(LEFT, label)
                for x, value in zip((RIGHT - 130, RIGHT), values, strict=True):
                    pages.text(x, value, bold=not label, ha="right")
            pages.heading("What to expect")
            pages.paragraph(_outcome(finish))


def _steps(rough: Program, finish: Program) -> Iterator[str]:
    shop, mount, body = finish.shop, finish.operation.path.mount, finish.member.body
    side = "right" if shop.on_right else "left"
    if mount.axes == 3:
        yield "Clamp the turned blank on its mounting face, teeth up, with its axis upright."
    else:
        yield (
            f"Set the rotary axis on the {side}, in line with X, and tilt it up by {math.degrees(mount.tilt):.4f}°. "
            "Hold the turned blank with its teeth away from the chuck, running true. An error in the tilt goes into "
            f"the teeth: 0.01° moves them by up to {shop.length(math.radians(0.01) * _lever(finish), 3)}."
        )
    yield (
        "Zero X, Y and Z of G54 on the work's axis, in the mounting face. Z is the tool's tip: set it again for each "
        "tool. The programs leave the tool length offset as they find it."
    )
    top = "is at the top" if not mount.upright else f"points to the {side}"
    keyed = ", and so is the keyway" if body.keyway else ", and so is the first bolt hole" if body.bolts else ""
    yield f"{'At A0 the' if mount.axes == 4 else 'The'} middle of slot 1 {top} (the mark in the sketch){keyed}."
    if mount.axes == 4:
        reverse = bool(shop.request.mill.reverse_a)
        way = "the front of the machine (-Y)" if reverse else "the back of the machine (+Y)"
        yield (
            f"Check A in the air: raise the tool, go to A0, mark the blank there, and run G0 A20. The mark must move "
            f"towards {way}. If it does not, build again with mill.reverse_a = {str(not reverse).lower()}; "
            "these programs would wreck the part. A must not wrap round at 360° or take the shorter way."
        )
    yield (
        f"Start with the tool above the work: the first move goes to Z {shop.length(finish.safe)}. Run {rough.file}, "
        f"then {finish.file}, without unclamping. Keep jaws and clamps away from the tool and its holder."
    )


def _lever(program: Program) -> float:
    return max(math.hypot(x, z) for x, _, z in program.tips.tolist())


def _tool_rows(*programs: Program) -> Iterator[tuple[str, ...]]:
    shop = programs[0].shop
    length, tools = shop.length, [program.operation.tool for program in programs]
    yield "", *(program.file for program in programs)
    yield "Ball-end mill, diameter", *(length(tool.ball.diameter) for tool in tools)
    yield "Taper, a side", *(f"{math.degrees(tool.ball.taper):g}°" if tool.ball.taper else "none" for tool in tools)
    yield "Flutes, at least", *(length(tool.flutes) for tool in tools)
    yield "Reach from the tip to where the tool widens, at least", *(length(tool.reach) for tool in tools)
    yield "Shank above that, at most", *(length(tool.shank) for tool in tools)
    yield "From the tip to a holder of any size, at least", *(length(tool.stick_out) for tool in tools)
    yield "Spindle, clockwise: a starting value", *(f"{program.speeds[0]:.0f} rpm" for program in programs)
    yield "Feed: a starting value", *(f"{length(program.speeds[1], 1)}/min" for program in programs)
    if programs[0].operation.path.mount.axes == 4:
        yield "A turns", *("during the cut" if program.turns_in_cut else "only between slots" for program in programs)
    yield "Time at that feed, without acceleration", *(_duration(program.minutes) for program in programs)


def _duration(minutes: float) -> str:
    hours, rest = divmod(math.ceil(minutes), 60)
    return f"{hours} h {rest} min" if hours else f"{rest} min"


def _outcome(finish: Program) -> str:
    plan, shop = finish.plan, finish.shop
    tips = "do not clear that" if plan.touch else "clear that"
    return (
        f"The passes are spaced for a scallop of {shop.length(shop.scallop)}. The check found at most "
        f"{shop.length(plan.on_flanks)} of metal left on the working flanks, and {shop.length(plan.in_root)} in the "
        f"fillets and the root. The mate's tips {tips}. The finishing ball meets at most "
        f"{shop.length(plan.allowance)} of stock. The machine's errors, the tool's and its bending add to these. "
        "Unless you gave them, speed and feed suit two carbide flutes in unhardened steel."
    )
