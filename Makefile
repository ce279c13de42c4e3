# Every target sets up what it needs in .venv. Choose its Python with `make PYTHON=python3.13`.
PYTHON ?= python3
VENV := .venv
RUN := PATH="$(CURDIR)/$(VENV)/bin:$$PATH"
PIP := $(RUN) python -m pip install --quiet

.PHONY: help demo test lint bench coverage dist test-dist clean compilers pkg-config
.PHONY: test-ports test-arm test-windows test-arm-python test-compilers arm windows other-compilers
.NOTPARALLEL:

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-15s %s\n", $$1, $$2 }' Makefile

demo: $(VENV)/has-corrdist ## Recompute published tables, then time two large batches
	@$(RUN) python examples/demo.py

# The import recompiles what has changed, before several processes would try to at once.
test: pkg-config $(VENV)/has-corrdist $(VENV)/group-test ## Run the tests; ARGS goes to pytest
	@$(RUN) python -c 'import corrdist'
	$(RUN) python -m pytest -n auto --maxprocesses=4 --dist=loadfile $(ARGS)

lint: $(VENV)/group-lint ## Run ruff, mypy and fortitude
	$(RUN) ruff check
	$(RUN) ruff format --check
	$(RUN) python -m mypy
	$(RUN) fortitude check

bench: $(VENV)/has-corrdist $(VENV)/group-bench ## Run the benchmark; ARGS goes to it
	@$(RUN) OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 MKL_NUM_THREADS=1 python benchmarks/run.py $(ARGS)

coverage: $(VENV)/has-corrdist $(VENV)/group-coverage ## Measure the intervals' coverage; ARGS goes to it
	@$(RUN) python tools/measure_coverage.py $(ARGS)

dist: compilers $(VENV)/group-dist ## Build the sdist and a wheel of the last commit in dist/
	$(RUN) sh tools/build_dist.sh

test-dist: dist $(VENV)/group-test ## Test those in fresh environments (slow)
	$(RUN) python -m pytest -m dist tests/install $(ARGS)

test-ports: test-arm test-windows ## Cross-build the library, and test it on ARM and on Windows

test-arm: pkg-config arm $(VENV)/group-test ## The ARM half of that, under qemu
	$(RUN) python -m pytest tests/ports/check_arm.py $(ARGS)

test-windows: pkg-config windows $(VENV)/group-test ## The Windows half, under Wine
	$(RUN) python -m pytest tests/ports/check_windows.py $(ARGS)

test-arm-python: pkg-config arm $(VENV)/group-test ## Test the Python package on ARM, under qemu (slow)
	$(RUN) python -m pytest tests/ports/check_arm_python.py $(ARGS)

test-compilers: pkg-config other-compilers $(VENV)/has-corrdist $(VENV)/group-test ## Build and test with gfortran 11 and flang 19 (slow)
	$(RUN) python -m pytest tests/ports/check_compilers.py $(ARGS)

clean: ## Remove .venv and all that was built
	rm -rf $(VENV) build dist

compilers pkg-config arm windows other-compilers:
	@PYTHON="$(PYTHON)" sh tools/require.sh $@

$(VENV)/has-pip:
	@PYTHON="$(PYTHON)" sh tools/require.sh python
	"$(PYTHON)" -m venv $(VENV)
	@$(PIP) 'pip>=25.1'
	@touch $@

$(VENV)/group-%: pyproject.toml $(VENV)/has-pip
	@echo "Installing the $* dependencies into $(VENV)"
	@$(PIP) --group $*
	@touch $@

$(VENV)/has-corrdist: $(VENV)/group-editable | compilers
	@echo "Building corrdist"
	@$(PIP) --no-build-isolation --config-settings=build-dir=build/editable --editable .
	@touch $@
