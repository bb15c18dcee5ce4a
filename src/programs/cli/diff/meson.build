# sdtf diff.
