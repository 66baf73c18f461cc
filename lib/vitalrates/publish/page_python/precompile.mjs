// Turns the sources in python_stdlib.zip into bytecode, which only Pyodide's own Python can write.
// It spares a reader's first run most of its wait.
import { readFileSync, writeFileSync } from "node:fs";
import { loadPyodide } from "./pyodide.mjs";

const pyodide = await loadPyodide();
pyodide.FS.writeFile("sources.zip", readFileSync("python_stdlib.zip"));
pyodide.runPython(`
import ast, importlib.util, marshal, zipfile

def without_docstrings(node):
    """They are a third of SymPy's weight. Python's -OO would take the assertions too."""
    if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
        if ast.get_docstring(node, clean=False):
            node.body[0].value.value = ""
        for part in node.body:
            without_docstrings(part)
    return node

with zipfile.ZipFile("sources.zip") as old, zipfile.ZipFile("compiled.zip", "w") as new:
    for name in old.namelist():
        content = old.read(name)
        if name.endswith(".py"):
            code = compile(without_docstrings(ast.parse(content)), name, "exec", dont_inherit=True)
            name, content = name + "c", importlib.util.MAGIC_NUMBER + bytes(12) + marshal.dumps(code)
        new.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
`);
writeFileSync("python_stdlib.zip", pyodide.FS.readFile("compiled.zip"));
