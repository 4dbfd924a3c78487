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
	for name != root {
		next := id.parent[name]
		id.parent[name], name = root, next
	}
	return root
}

// merge makes alias another name of a router.
func (id *identity) merge(alias, router string) {
	if alias, router = id.router(alias), id.router(router); alias != router {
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
	claims := map[string][]string{}
	var addresses []string
	for _, n := range nodes {
		for _, address := range n.addresses {
			if claims[address] == nil {
				addresses = append(addresses, address)
			}
			if router := id.router(n.id); len(claims[address]) < 2 && !slices.Contains(claims[address], router) {
				claims[address] = append(claims[address], router)
			}
		}
	}
	for _, address := range addresses {
		if routers := claims[address]; len(routers) == 1 {
			id.merge(address, routers[0])
		}
	}
	for _, address := range addresses {
		if routers := claims[address]; len(routers) == 2 && id.router(routers[0]) == id.router(routers[1]) {
			id.merge(address, routers[0])
		} else if len(routers) == 2 {
			id.shared[address] = routers
		}
	}
}

// nameByHost names routers as people know them. The id tells apart those that would be alike.
func (r *reader) nameByHost(id *identity, nodes []node) {
	uses := map[string]int{}
	hosts := map[string]string{}
	for _, n := range nodes {
		usable := n.hostname != "" && len(n.hostname) <= 128 && source.Printable(n.hostname) == n.hostname
		if _, repeated := hosts[n.id]; repeated {
			continue
		}
		hosts[n.id] = ""
		uses[normal(n.id)]++
		if usable && n.hostname != n.id {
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
