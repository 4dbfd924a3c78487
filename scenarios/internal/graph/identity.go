package graph

import (
	"slices"

	"awndb/awn/source"
)

// An identity says which router each name in a dump stands for: its id in either
// address family, and the addresses of its interfaces.
type identity struct {
	parent map[string]string   // a union-find forest; a router's own id is a root
	shared map[string][]string // addresses that several routers claim
	names  map[string]string   // of routers that go by their hostname
}

// router returns the id of the router that a name stands for.
func (id *identity) router(name string) string {
	root := name
	for id.parent[root] != "" {
		root = id.parent[root]
	}
	for name != root { // shorten the path for the next time
		next := id.parent[name]
		id.parent[name] = root
		name = next
	}
	return root
}

// merge makes alias another name of a router.
func (id *identity) merge(alias, router string) {
	alias = id.router(alias)
	router = id.router(router)
	if alias != router {
		id.parent[alias] = router
	}
}

// name returns what the network calls the router that a name stands for.
func (id *identity) name(name string) string {
	router := id.router(name)
	if hostname, ok := id.names[router]; ok {
		return hostname
	}
	return router
}

// identify works out, from the nodes of all listings, which names stand for the same router.
func (r *reader) identify() *identity {
	id := &identity{parent: map[string]string{}, shared: map[string][]string{}, names: map[string]string{}}
	var nodes []node
	for _, l := range r.listings {
		nodes = append(nodes, l.nodes...)
	}
	id.mergeTwins(nodes)
	id.mergeAddresses(nodes)
	r.nameByHost(id, nodes)
	return id
}

// mergeTwins names a router that is in both address families as it is first listed.
func (id *identity) mergeTwins(nodes []node) {
	met := map[string]bool{}
	for _, n := range nodes {
		switch {
		case n.twin == "":
		case met[n.twin]:
			id.merge(n.id, n.twin)
		default:
			id.merge(n.twin, n.id)
		}
		met[n.id] = true
	}
}

// mergeAddresses gives each address to the router that claims it. Several may have
// the same one on their own LANs; that one stands for none of them.
func (id *identity) mergeAddresses(nodes []node) {
	addresses, claims := id.claims(nodes)
	for _, address := range addresses {
		if routers := claims[address]; len(routers) == 1 {
			id.merge(address, routers[0])
		}
	}
	// Those merges may have shown that two rivals for an address are the same router.
	for _, address := range addresses {
		routers := claims[address]
		if len(routers) < 2 {
			continue
		}
		if id.router(routers[0]) == id.router(routers[1]) {
			id.merge(address, routers[0])
		} else {
			id.shared[address] = routers
		}
	}
}

// claims returns the addresses in the order of the dump, and for each the first two routers that claim it.
func (id *identity) claims(nodes []node) (addresses []string, claims map[string][]string) {
	claims = map[string][]string{}
	for _, n := range nodes {
		for _, address := range n.addresses {
			earlier := claims[address]
			if earlier == nil {
				addresses = append(addresses, address)
			}
			router := id.router(n.id)
			if len(earlier) < 2 && !slices.Contains(earlier, router) {
				claims[address] = append(earlier, router)
			}
		}
	}
	return addresses, claims
}

// nameByHost names routers by their hostnames, as people know them. The id tells apart
// those that would be alike: two called "roof" with the ids 1 and 2 become roof_1 and roof_2.
func (r *reader) nameByHost(id *identity, nodes []node) {
	uses := map[string]int{}     // how many routers have a name as their id or hostname
	hosts := map[string]string{} // by id; the first entry of a router decides
	for _, n := range nodes {
		if _, repeated := hosts[n.id]; repeated {
			continue
		}
		hosts[n.id] = ""
		uses[normal(n.id)]++
		if usableHostname(n.hostname) && n.hostname != n.id {
			hosts[n.id] = n.hostname
			uses[normal(n.hostname)]++
		}
	}
	for _, n := range nodes {
		hostname := hosts[n.id]
		if hostname == "" || id.names[n.id] != "" {
			continue
		}
		if uses[normal(hostname)] > 1 {
			r.remarks.add("told %s apart by the id", "equal hostname")
			hostname += "_" + n.id
		}
		id.names[n.id] = hostname
	}
}

func usableHostname(name string) bool {
	const longest = 128 // bytes
	return name != "" && len(name) <= longest && source.Printable(name) == name
}
