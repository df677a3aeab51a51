"""A script is put together from what it imports, and held to what Python declares."""

import lint_scripts
from twosides.explorer._wiring.component import script


def test_a_script_holds_each_import_once_and_before_its_use(tmp_path):
    files = {
        "base": "export const A = 1\n",
        "part": 'import {A} from "./base.js"\nexport const B = A\n',
        "view": 'import {B} from "./part.js"\nimport {A} from "./base.js"\nexport let C = A + B\n',
    }
    for name, code in files.items():
        (tmp_path / f"{name}.js").write_text(code)
    whole = script(str(tmp_path / "view.py"))
    assert whole.endswith("const A = 1\nconst B = A\nexport let C = A + B\n")
    assert whole.count("export ") == whole.count("const A ") == 1


def test_a_script_may_read_only_what_python_sends(tmp_path, capfd):
    path = tmp_path / "view.js"
    path.write_text(
        "/** @type {Render<Py.ToursPayload>} */\n"
        "export function render({model}) {\n"
        "  const {tour} = JSON.parse(model.payload), [cell] = tour.rows[0][2]\n"
        "  return new Text(tour.caption + cell.ratio.trim() + cell.colour + cell.met.trim())\n"
        "}\n"
    )
    assert lint_scripts.check([path])
    said = capfd.readouterr().err
    assert said.count("does not exist") == 2
    assert "'colour' does not exist" in said and "'trim' does not exist on type 'boolean'" in said
