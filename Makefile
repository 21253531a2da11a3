# `make run` and `make test` do all the set-up themselves.

PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/pip --disable-pip-version-check --quiet
COMPILE := $(BIN)/python setup.py --quiet build_ext --inplace
# Without bytecode on disk, which Python may be set not to write, every start is slower.
BYTECODE := $(BIN)/python -m compileall -q engine fzn_parser fzn_solve
SOURCES := $(shell find engine fzn_parser fzn_solve -name '*.py' -o -name '*.lark')
COPIED := engine fzn_parser fzn_solve mznlib scripts share tests examples benchmarks \
	*.py *.toml *.md LICENSE

.PHONY: run test checked lint build packages configuration clean

run: build
	$(BIN)/fzn-solve -a examples/jobshop.fzn

test: build packages
	$(BIN)/pytest -n auto $(TESTFLAGS)

# The tests of the engine's inner loops, on a copy that is built with index checks.
CHECKED_TESTS ?= tests/engine/core tests/engine/local tests/engine/solver \
	tests/engine/portfolio/test_gate.py tests/engine/portfolio/test_linear.py \
	tests/fzn_parser/test_files.py
checked: build
	mkdir -p build/copy
	tar -c --exclude '*.so' --exclude __pycache__ $(COPIED) | tar -x -C build/copy
	cd build/copy && FZN_SOLVE_CHECKED=1 ../../$(BIN)/python setup.py --quiet build_ext --inplace
	cd build/copy && PYTHONPATH="$$PWD:$$PWD/build/names" ../../$(BIN)/pytest -n auto $(CHECKED_TESTS)

lint: build
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

build: .venv/built

# Pip would hide the progress of the build, so that comes first.
.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(PIP) install 'setuptools>=77' 'Cython>=3.1' 'lark>=1.2,<2' interegular
	$(COMPILE)
	$(PIP) install --no-build-isolation --editable '.[dev]'
	touch $@

.venv/built: setup.py compiled.toml $(SOURCES) .venv/installed
	$(COMPILE)
	$(BYTECODE)
	touch $@

packages:
	@scripts/install-packages.sh minizinc chromium

configuration: build
	$(BIN)/python -c 'from fzn_solve.cli.registration import configuration as c; print(end=c())' \
		> share/minizinc/solvers/fzn-solve.msc

clean:
	rm -rf .venv build fzn_parser/tables.bin
	find engine fzn_parser fzn_solve -name '*.so' -delete
