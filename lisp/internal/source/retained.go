package source

import "slices"

// Bytes returns the memory that the blobs and the upload take, which stay after their scripts have run.
func (f *Files) Bytes() (n int64) {
	for _, b := range f.bundles {
		n += b.size
	}
	for symbol, data := range f.upload.imports {
		n += int64(len(symbol) + len(data))
	}
	return n
}

// Clone returns Files that read the same as f, but do not hear of what f loads from now on.
func (f *Files) Clone() Files {
	clone := *f
	clone.bundles, clone.Modules = slices.Clone(f.bundles), f.Modules.clone()
	return clone
}
