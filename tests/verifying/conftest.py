from working_folder import _working_folder, new_process  # noqa: F401
