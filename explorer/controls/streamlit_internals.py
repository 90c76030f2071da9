"""Every use of Streamlit's private API. If one call breaks, only its feature is switched off."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial, wraps
from importlib import import_module
from inspect import unwrap
from time import monotonic
from typing import Any

_GONE = (ImportError, AttributeError, TypeError, RuntimeError)
_TIME_TO_FETCH = 10  # seconds


def went_back_or_forward() -> bool:
    """Whether the browser's Back or Forward button caused this run."""
    return bool(getattr(_run_context(), "is_history_navigation", False))


def session_id() -> str | None:
    return getattr(_run_context(), "session_id", None)


def close_session(id: str) -> None:
    """Drops a disconnected session, which Streamlit would keep until some later visitor leaves.

    It must be called on the server's event loop.
    """
    with suppress(*_GONE):
        runtime = import_module("streamlit.runtime").get_instance()
        if not runtime.is_active_session(id):
            with suppress(*_GONE):  # the server's loop holds on to the session that it served last
                session = runtime._session_mgr.get_session_info(id).session  # noqa: SLF001
                session._session_state = type(session.session_state)()  # noqa: SLF001
            runtime.close_session(id)


def shield_callbacks(guard: Callable[[Callable[..., Any]], Callable[..., None]]) -> None:
    """Makes the callbacks of every later click run to their end, inside `guard`.

    Streamlit would abandon one halfway if another click came meanwhile.
    """
    with suppress(*_GONE):
        state = import_module("streamlit.runtime.state").SafeSessionState
        plain = unwrap(state.on_script_will_rerun)

        @wraps(plain)
        def shielded(self: Any, *arguments: Any, **options: Any) -> None:
            fields = vars(self)
            give_way, fields["_yield_callback"] = fields.get("_yield_callback"), lambda: None
            try:
                guard(partial(plain, self, *arguments, **options))()
            finally:
                fields["_yield_callback"] = give_way

        state.on_script_will_rerun = shielded


def leave_containers() -> None:
    """A run that directly follows a fragment's would otherwise be drawn inside its container."""
    with suppress(*_GONE):
        stacks = import_module("streamlit.delta_generator_singletons")
        stacks.context_dg_stack.set(stacks.get_default_dg_stack_value())


def spare_fresh_downloads() -> None:
    """Gives the browser time to fetch a file that was made on a click.

    Streamlit would delete it once any two runs had ended, even other visitors'.
    """
    with suppress(*_GONE):
        manager = import_module("streamlit.runtime.media_file_manager").MediaFileManager
        make, sweep = unwrap(manager.execute_deferred), unwrap(manager.remove_orphaned_files)

        @wraps(make)
        def make_and_spare(self: Any, *arguments: Any, **options: Any) -> Any:
            address = make(self, *arguments, **options)
            self.spared_until = monotonic() + _TIME_TO_FETCH
            return address

        @wraps(sweep)
        def sweep_later(self: Any) -> None:
            if monotonic() >= getattr(self, "spared_until", 0):
                sweep(self)

        manager.execute_deferred, manager.remove_orphaned_files = make_and_spare, sweep_later


def _run_context() -> Any:
    with suppress(*_GONE):
        return import_module("streamlit.runtime.scriptrunner").get_script_run_ctx()
    return None
