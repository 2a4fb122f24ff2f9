package toolchain

type object = map[string]any

// labConfig returns the whole of JupyterLab's configuration, and writes the
// part that the browser reads into s.
func (t *Toolchain) labConfig(s scratch, o ServeOptions, at host, token string) (object, error) {
	err := s.writeJSON("settings/page_config.json", object{"disabledExtensions": object{
		"@jupyterlab/apputils-extension:announcements": true,
		"@jupyterlab/extensionmanager-extension":       true,
	}})
	if err == nil {
		err = s.writeJSON("settings/overrides.json", object{
			"@jupyterlab/docmanager-extension:plugin": object{"defaultViewers": object{"markdown": "Markdown Preview"}},
			"@jupyterlab/notebook-extension:tracker":  object{"codeCellConfig": object{"lineWrap": true}},
		})
	}
	return object{
		"ServerApp": object{
			"ip":                  at.ip.String(),
			"port":                o.Port,
			"root_dir":            o.Dir,
			"open_browser":        false,
			"allow_root":          true,
			"log_level":           "WARN",
			"jpserver_extensions": object{"jupyterlab": true, "jupyter_server_terminals": true},
			// Run All on a lesson sends figures faster than the default allows.
			"iopub_data_rate_limit": 0,
		},
		"IdentityProvider": object{"token": token},
		"KernelSpecManager": object{
			"allowed_kernelspecs":  []string{KernelName},
			"ensure_native_kernel": false,
		},
		"MultiKernelManager": object{"default_kernel_name": KernelName},
		"LabApp": object{
			"open_browser":            false,
			"default_url":             labPath(o.Notebook),
			"app_settings_dir":        s.path("settings"),
			"user_settings_dir":       t.cache.Path("lab", "settings"),
			"workspaces_dir":          s.path("workspaces"),
			"labextensions_path":      []string{},
			"extension_manager":       "readonly",
			"news_url":                nil,
			"check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
		},
	}, err
}
