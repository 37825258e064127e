# The release archive, and each way to install. See docs/install.md.

DIST := $(TARGET)/dist
INSTALL_TEST := HARQACK=$(HARQACK) DIST=$(DIST) INSTALL_BUILD=$(TARGET)/install/build \
  $(VENV)/bin/pytest -q -rs -p no:cacheprovider

.PHONY: dist test-dist test-install test-schema

dist: build
	.ci/install python3 binutils
	python3 -B tests/install/dist.py $(TARGET)/release $(DIST)

test-dist: dist $(PYTHON_TOOLS)
	$(INSTALL_TEST) tests/install/test_archive.py

# Cargo installs the last commit, not the work tree.
test-install: test-dist
	$(INSTALL_TEST) --durations 3 tests/install/test_cargo.py

test-schema: build $(PYTHON_TOOLS)
	$(INSTALL_TEST) tests/install/test_schema.py
