PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
# The tests start Python many times, so let it keep its bytecode.
PYTEST = PYTHONDONTWRITEBYTECODE= OPENBLAS_NUM_THREADS=1 $(BIN)/pytest \
	-n 2 --dist loadgroup --no-loadscope-reorder
FAST := -m "not (notebook or browser or pdf or install)"

.PHONY: book serve pdf lab test test-fast test-newest test-colab test-released lint bench clean
# Two installs into one environment must not overlap.
.NOTPARALLEL:

book: .venv/.has-book
	$(BIN)/vitalrates book _build/html --cache _build/cache $(ARGS)

serve: _build/html/index.html
	$(PYTHON) -m http.server $(PORT) --bind 127.0.0.1 --directory _build/html

_build/html/index.html:
	$(MAKE) book

pdf: .venv/.has-book
	rm -f _build/vital-rates.pdf
	$(BIN)/vitalrates pdf _build/vital-rates.pdf --cache _build/cache

lab: .venv/.has-lab
	$(BIN)/vitalrates lab chapters $(ARGS)

test: .venv/.has-test
	$(PYTEST) $(ARGS)

test-fast: .venv/.has-test
	$(PYTEST) $(FAST) $(ARGS)

# The wheel, not the checkout, with no pins, in a new environment.
test-newest: BIN := _build/newest/bin
test-newest:
	"$$(.ci/newest-python)" -m venv --clear _build/newest
	$(BIN)/python -m pip wheel --quiet --no-deps --wheel-dir _build/newest .
	$(BIN)/python -m pip install --quiet --no-compile --prefer-binary "$$(echo _build/newest/*.whl)[test]"
	$(PYTEST) $(FAST) $(ARGS)

test-colab: .venv/.has-test
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest tests/colab/first_run.py $(ARGS)

test-released: .venv/.has-test
	$(PYTEST) --dist load tests/releases/notebooks.py $(ARGS)

lint: .venv/.has-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/.has-test
	$(BIN)/python -m tests.benchmarks.run $(ONLY)

clean:
	rm -rf _build

# Installs one extra of pyproject.toml, at the versions in requirements.txt.
.venv/.has-%: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit("Vital Rates needs Python 3.11 or later: make PYTHON=python3.12" if sys.version_info < (3, 11) else 0)'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	grep -v '^-e' requirements.txt > .venv/pins.txt
	$(BIN)/python -m pip install --constraint .venv/pins.txt --editable '.[$*]'
	touch $@
