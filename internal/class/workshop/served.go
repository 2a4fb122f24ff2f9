package workshop

// Hold keeps every other iqbook from changing the workshop in dir, until release.
// It fails if one is doing so, when a participant's folder may be half made.
func Hold(dir string) (release func(), err error) {
	lock, err := lockTeacher(dir)
	if err != nil {
		return nil, err
	}
	return func() { _ = lock.Unlock() }, nil // the lock ends with the process in any case
}

// RemovedFolders returns the names, within participants/, of the folders of those who were removed.
func RemovedFolders(dir string) ([]string, error) {
	r, err := existingRegister(dir)
	if err != nil {
		return nil, err
	}
	var folders []string
	for _, p := range r.Removed {
		folders = append(folders, p.Folder)
	}
	return folders, nil
}
