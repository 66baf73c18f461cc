// Turns the sources in python_stdlib.zip into bytecode, which only Pyodide's own Python can write.
// It spares a reader's first run most of its wait.
//
// start.zip gets the packages that Python needs to start, and rest.zip.zst all the others. One stream
// of Zstandard packs far tighter than a zip does, but only a Python that has started can unpack it.
import { readFileSync, writeFileSync } from "node:fs";
import { loadPyodide } from "./pyodide.mjs";

// Bytecode need not say in which column each step was written: a reader is only told the line.
const pyodide = await loadPyodide({ env: { PYTHONNODEBUGRANGES: "1" } });
pyodide.FS.writeFile("sources.zip", readFileSync("python_stdlib.zip"));
pyodide.runPython(`
import ast, importlib.util, marshal, pathlib, sys, zipfile
from compression import zstd

at_start = {module.partition(".")[0] for module in sys.modules}

def without_docstrings(node):
    """They are a third of SymPy's weight. Python's -OO would take the assertions too."""
    if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
        if ast.get_docstring(node, clean=False):
            node.body[0].value.value = ""
        for part in node.body:
            without_docstrings(part)
    return node

with (
    zipfile.ZipFile("sources.zip") as old,
    zipfile.ZipFile("start.zip", "w") as start,
    zipfile.ZipFile("rest.zip", "w") as rest,
):
    for name in old.namelist():
        content = old.read(name)
        new = start if name.partition("/")[0].removesuffix(".py") in at_start else rest
        if name.endswith(".py"):
            code = compile(without_docstrings(ast.parse(content)), name, "exec", dont_inherit=True)
            name, content = name + "c", importlib.util.MAGIC_NUMBER + bytes(12) + marshal.dumps(code)
        new.writestr(zipfile.ZipInfo(name), content)

pathlib.Path("rest.zip.zst").write_bytes(zstd.compress(pathlib.Path("rest.zip").read_bytes(), 19))
`);
for (const name of ["start.zip", "rest.zip.zst"]) writeFileSync(name, pyodide.FS.readFile(name));
