"""A project can fetch phspline, and compile it as a part of itself."""

import shutil

from consumer import ConsumerTest
from program import ROOT, main


class Fetched(ConsumerTest):
    def test_fetch_content_shared_and_without_threads(self):
        # A repository of the working tree, so that uncommitted changes are tested too.
        source = self.folder / "phspline"
        for folder in "include", "lib":
            shutil.copytree(ROOT / folder, source / folder)
        shutil.copy(ROOT / "CMakeLists.txt", source)
        git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        self.execute(*git, "init", "--initial-branch", "main")
        self.execute(*git, "add", ".")
        self.execute(*git, "commit", "--no-gpg-sign", "--message", "Snapshot")
        self.build_consumer("fetched", f"-DPHSPLINE_GIT_URL={source.as_uri()}",
                            "-DBUILD_SHARED_LIBS=ON", "-DPHSPLINE_WITH_TBB=OFF")
        self.check_main_job("fetched")


main()
