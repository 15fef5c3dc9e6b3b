"""Where a DWG converter is found, and what is said when it fails. Scripts stand for the converters."""

import os
import sys

import ezdxf
import pytest

from tests.drawings import run, sized
from tests.networks import finding

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the stand-ins are scripts")
PREFERENCES = """<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp"><FCParamGroup Name="Preferences">
<FCParamGroup Name="Mod"><FCParamGroup Name="Draft"><FCText Name="TeighaFileConverter">{}</FCText>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>"""


@pytest.fixture
def dwg(tmp_path, monkeypatch):
    for variable in ("PATH", "PROGRAMFILES", "XDG_CONFIG_HOME", "APPDATA", "HOME"):
        monkeypatch.setenv(variable, str(tmp_path / variable))
    (tmp_path / "house.dwg").write_bytes(b"AC1027" + bytes(100))
    return tmp_path / "house.dwg"


def install(program, body):
    program.parent.mkdir(parents=True)
    program.write_text(f"#!{sys.executable}\nimport pathlib, shutil, sys\n{body}")
    program.chmod(0o755)
    return program


@pytest.mark.parametrize(
    "place",
    ["program files", "ezdxf", "XDG_CONFIG_HOME/FreeCAD", "APPDATA/FreeCAD/v1-1", "HOME/Library/Preferences/FreeCAD"],
)
def test_the_oda_converter_is_found_off_the_path(drawing, dwg, tmp_path, monkeypatch, place):
    body = f"shutil.copy({str(drawing.house().save())!r}, sys.argv[2] + '/drawing.dxf')"
    if place == "program files":
        install(tmp_path / "PROGRAMFILES" / "ODA" / "ODAFileConverter 25.4.0" / "ODAFileConverter.exe", body)
    elif place == "ezdxf":
        program = install(tmp_path / "apps" / "oda.AppImage", body)
        monkeypatch.setitem(ezdxf.options._config["odafc-addon"], "unix_exec_path", f'"{program}"')
    else:
        (tmp_path / place).mkdir(parents=True)
        program = install(tmp_path / "apps" / "ODAFileConverter", body)
        (tmp_path / place / "user.cfg").write_text(PREFERENCES.format(program))
    result, _ = sized(dwg, tmp_path / "out")
    assert "ODAFileConverter" in finding(result, "dwg-converted")["message"] and len(result["fixtures"]) == 2


@pytest.mark.parametrize(
    ("body", "told"),
    [
        ("sys.exit('libQt6Core.so.6: cannot open')", "ODAFileConverter: libQt6Core.so.6: cannot open"),
        ("pathlib.Path(sys.argv[2], 'drawing.dxf.err').write_text('Invalid\\nfile version')", "Invalid file version"),
        ("pathlib.Path(sys.argv[2], 'drawing.dxf').write_text('0\\nSECTION'); sys.exit('No memory')", "No memory"),
        ("sys.exit(3)", "ended with status 3"),
    ],
)
def test_a_converter_that_fails_is_quoted(dwg, tmp_path, capsys, body, told):
    install(tmp_path / "PATH" / "ODAFileConverter", body)
    assert run(dwg, "--out", tmp_path / "out") == 2
    assert told in capsys.readouterr().err
