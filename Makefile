CARGO ?= cargo
PYTHON ?= python3
TARGET := $(or $(CARGO_TARGET_DIR),target)
VENV := $(TARGET)/bench-venv
PLUGINS := $(TARGET)/plugins
LIBRARY := $(if $(filter Darwin,$(shell uname -s)),dylib,so)

.PHONY: report test plugins bench clean

# Recomputes the paper into report/out/index.html, with the checkout's YAML plugins in the gallery.
report:
	$(CARGO) run --release --locked -- report --plugins .

test:
	$(CARGO) test --release --locked

# Builds the example shared libraries. Use them with --plugins target/plugins.
plugins:
	$(CARGO) build --release --locked --example cassini --example gaussian
	mkdir -p $(PLUGINS)/domains $(PLUGINS)/kernels
	cp $(TARGET)/release/examples/libcassini.$(LIBRARY) $(PLUGINS)/domains/
	cp $(TARGET)/release/examples/libgaussian.$(LIBRARY) $(PLUGINS)/kernels/
	$(CC) -O2 -shared -fPIC -Iinclude examples/plugins/wave.c -lm -o $(PLUGINS)/kernels/libwave.$(LIBRARY)

# `make bench ONLY=scipy` runs one part: scipy, scaling or fields.
bench: $(VENV)/ready
	BENCH_PYTHON=$(abspath $(VENV))/bin/python $(CARGO) bench --locked --bench compare -- $(ONLY)

$(VENV)/ready:
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet 'scipy>=1.15'
	touch $@

clean:
	$(CARGO) clean
	rm -rf report/out
