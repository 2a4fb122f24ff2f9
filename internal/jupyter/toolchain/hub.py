"""JupyterHub's configuration: a password, an account and a server for each login."""

import hmac
import json
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from jupyterhub.app import JupyterHub
from jupyterhub.auth import Authenticator
from jupyterhub.spawner import LocalProcessSpawner, set_user_setuid
from jupyterhub.user import User
from jupyterhub.utils import random_port
from traitlets.config import Config


class Seats:
    """The file that iqbook rewrites as people come and go."""

    path: Path

    @classmethod
    def read(cls) -> dict[str, dict[str, Any]]:
        """Return, by login: password, account, command and environment."""
        seats: dict[str, dict[str, Any]] = json.loads(cls.path.read_bytes())
        return seats


class SeatAuthenticator(Authenticator):  # type: ignore[misc]
    """Checks the passwords that iqbook drew, and never the system's."""

    async def authenticate(self, _: object, data: dict[str, str]) -> str | None:
        login = data.get("username", "").strip().lower()
        given = data.get("password", "").strip().encode()
        seat = Seats.read().get(login)
        if seat and hmac.compare_digest(given, seat["password"].encode()):
            return login
        return None

    async def refresh_user(self, user: User, _: object = None) -> bool:
        """End the session of someone who has lost their seat."""
        return user.name in Seats.read()


class SeatSpawner(LocalProcessSpawner):  # type: ignore[misc]
    """Runs a login's server as its account, whose name is not the login."""

    def make_preexec_fn(self, name: str) -> Callable[[], None]:
        become: Callable[[], None] = set_user_setuid(Seats.read()[name]["account"])
        return become

    def user_env(self, env: dict[str, str]) -> dict[str, str]:
        settings = Seats.read()[self.user.name]["environment"]
        return env | dict(setting.split("=", 1) for setting in settings)

    async def start(self) -> object:
        self.cmd = Seats.read()[self.user.name]["command"]
        return await super().start()

    async def poll(self) -> object:
        """Also stop the server of someone who has lost their seat."""
        if self.proc and self.user.name not in Seats.read():
            self.proc.terminate()
        return await super().poll()


def serve(request: dict[str, Any]) -> None:
    """Run the hub and its proxy. Their database and keys last for this run only."""
    Seats.path = Path(request["seats"])
    os.mkdir(request["private"], 0o700)
    os.chdir(request["private"])
    # The proxy, and the node that runs it.
    os.environ["PATH"] = f"{Path(sys.executable).parent}:{os.environ['PATH']}"

    c = Config()
    c.JupyterHub.bind_url = request["address"]
    c.JupyterHub.hub_bind_url = f"http://127.0.0.1:{random_port()}"
    c.ConfigurableHTTPProxy.api_url = f"http://127.0.0.1:{random_port()}"
    c.JupyterHub.log_level = "WARN"
    c.JupyterHub.authenticator_class = SeatAuthenticator
    c.Authenticator.allow_all = True  # who have a seat's password
    c.Authenticator.auth_refresh_age = 1
    c.Authenticator.refresh_pre_spawn = True
    c.Spawner.poll_interval = 5
    c.JupyterHub.spawner_class = SeatSpawner
    # iqbook finds what to stop by these marks.
    marks = [name for name in os.environ if name.startswith("IQBOOK_RUN_")]
    c.Spawner.env_keep = ["LANG", "LC_ALL", *marks]
    c.Spawner.http_timeout = 300  # a whole room logs in at once
    c.LocalProcessSpawner.popen_kwargs = {"umask": 0o077}
    JupyterHub.instance(config=c).launch_instance(argv=[])
