# SPDX-License-Identifier: MIT
"""One fresh root for all the tests of a run."""

import os

import pytest

from tests.install.root import Root, RootError
from tests.vm.archive import BuildError, bootstrap


@pytest.fixture(scope="session")
def suite():
    return os.environ.get("PANELD_SUITE", "trixie")


@pytest.fixture(scope="session")
def root(suite, tmp_path_factory):
    directory = tmp_path_factory.mktemp(suite)
    archive = directory / "root.tar"
    try:
        bootstrap(suite, archive)
        system = Root(archive, tmp_path_factory.mktemp("root"))
    except (BuildError, RootError) as error:
        pytest.exit(f"cannot make a root of Debian {suite}: {error}", returncode=1)
    finally:
        archive.unlink(missing_ok=True)
    yield system
    system.close()
