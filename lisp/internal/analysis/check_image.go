package analysis

import (
	"fmt"
)

// spawners are the calls that start a process.
var spawners = []string{"spawn", "spawn-trap", "loopwhile-thd"}

// A reach is the code that may run from some start, and the names that it uses.
type reach struct {
	program *Program
	names   map[string]bool
	sites   []Site
}

// add takes in uses, with the functions that they name and the files that they evaluate, but not the function called skip.
func (r *reach) add(sites []Site, skip string) {
	files := map[string]bool{}
	for r.sites = sites; len(sites) > 0; {
		var found []Site
		for _, site := range sites {
			if site.IsGlobal() && site.Role != Define && site.Name != skip && !r.names[site.Name] {
				r.names[site.Name] = true
				found = append(found, r.program.bodyOf(site.Name)...)
			}
			for _, path := range r.program.FilesRunBy(site.Use) {
				if file := r.program.FileAt(path); file != nil && !files[path] {
					files[path] = true
					found = append(found, topLevelOf(file)...)
				}
			}
		}
		r.sites, sites = append(r.sites, found...), found
	}
}

// bodyOf returns the uses in the functions of the forms that define name.
func (p *Program) bodyOf(name string) (sites []Site) {
	for i, definition := range p.Definitions[name] {
		if i > 0 && p.Definitions[name][i-1].In == definition.In || definition.InFunction {
			continue
		}
		for _, u := range definition.In.Uses {
			if u.InFunction {
				sites = append(sites, Site{u, definition.In})
			}
		}
	}
	return sites
}

func topLevelOf(file *File) (sites []Site) {
	for _, form := range file.Forms {
		for _, u := range form.Uses {
			if !u.InFunction {
				sites = append(sites, Site{u, form})
			}
		}
	}
	return sites
}

// findSkipped returns the calls that set something up at a script's first start, and at no later one, since it saves an image.
func (c *checker) findSkipped() map[*Use]bool {
	t, p := c.target, c.program
	if t.SetsUp == nil || p.Definitions[t.Entry] == nil || !t.Has(t.SavesImage) {
		return nil
	}
	first, later := reach{program: p, names: map[string]bool{}}, reach{program: p, names: map[string]bool{}}
	first.add(topLevelOf(p.Files[0]), t.Entry)
	later.add(p.bodyOf(t.Entry), "")
	if !first.names[t.SavesImage] && !later.names[t.SavesImage] {
		return nil
	}
	skipped := map[*Use]bool{}
	for _, site := range first.sites {
		skipped[site.Use] = site.Calls(spawners...) || (site.Calls(site.Name) && t.SetsUp(site.Name) && !later.names[site.Name])
	}
	for _, site := range later.sites {
		delete(skipped, site.Use)
	}
	return skipped
}

func (c *checker) checkSkipped(call *Use) {
	if c.skipped[call] && !c.foreign.has(c.form, call.Condition) {
		c.warn(call.At, fmt.Sprintf("this %s is done only at the first start: after %s the device calls only %s, so move it there",
			call.Name, c.target.SavesImage, c.target.Entry))
	}
}
