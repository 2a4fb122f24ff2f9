package identify

func findLinear(*scene) []Signal     { return nil }
func findTones(*scene) []Signal      { return nil }
func findFaintChips(*scene) []Signal { return nil }
