// Package likeness groups bundles by the options that they share, lays them out on a map, and picks
// those that differ most.
//
// A bundle lists one option for each factor, with the options numbered through all factors. Two
// bundles are as far apart as the number of factors in which they differ. That is half the squared
// distance of their 0/1 vectors, so sums of distances follow from counts of options, and neither
// the clusters nor the map take time quadratic in the bundles.
package likeness

import (
	"cmp"
	"math"
	"slices"
)

const (
	// mostClusters is about as many scenarios as a workshop can discuss.
	mostClusters = 6
	// leastMeanSize keeps a handful of bundles from being split up.
	leastMeanSize = 3
	mostRounds    = 30
	// mostTried is on how many bundles the numbers of clusters and the starts are tried out.
	mostTried = 256
)

// Cluster is a group of similar bundles, given by their indices.
type Cluster struct {
	Members []int
	// Representative is the member with the least total distance to the others.
	Representative int
	// Counts says how many members have each option.
	Counts []int
}

// Distance counts the factors in which two bundles differ.
func Distance(x, y []int) (differences int) {
	for f, a := range x {
		if a != y[f] {
			differences++
		}
	}
	return differences
}

// Clusters groups at least one bundle by k-means. If count is 0, it takes the k that has the best mean
// silhouette (Rousseeuw 1987). The clusters are in the order of their representatives.
func Clusters(bundles [][]int, options, count int) []Cluster {
	sample := evenlySpaced(bundles, mostTried)
	best, bestScore := gather(sample, options, 1, func([]int) int { return 0 }), math.Inf(-1)
	fewest, most := 2, min(mostClusters, len(sample)/leastMeanSize)
	if count = min(count, len(sample)); count > 0 {
		fewest, most = count, count
	}
	for k := fewest; k <= most; k++ {
		// Each start begins from another part of the front.
		for _, first := range []int{0, len(sample) / 2, len(sample) - 1} {
			clusters := kMeans(sample, options, around(sample, options, farthestFirst(sample, first, k)), count)
			if score := silhouette(sample, clusters); len(clusters) > 1 && score > bestScore+1e-9 {
				best, bestScore = clusters, score
			}
		}
	}
	if len(sample) < len(bundles) {
		best = kMeans(bundles, options, best, count)
	}
	for i := range best {
		c := &best[i]
		c.Representative = slices.MinFunc(c.Members,
			func(x, y int) int { return c.distance(bundles[x]) - c.distance(bundles[y]) })
	}
	slices.SortFunc(best, func(c, d Cluster) int { return cmp.Compare(c.Representative, d.Representative) })
	return best
}

func evenlySpaced(bundles [][]int, most int) [][]int {
	sample := make([][]int, min(len(bundles), most))
	for i := range sample {
		sample[i] = bundles[i*len(bundles)/len(sample)]
	}
	return sample
}

// distance sums the distances from a bundle to all members.
func (c *Cluster) distance(bundle []int) int {
	total := len(bundle) * len(c.Members)
	for _, a := range bundle {
		total -= c.Counts[a]
	}
	return total
}

// gather sorts the bundles into k clusters and returns those that are not empty.
func gather(bundles [][]int, options, k int, clusterOf func(bundle []int) int) []Cluster {
	clusters := make([]Cluster, k)
	for i := range clusters {
		clusters[i].Counts = make([]int, options)
	}
	for i, bundle := range bundles {
		c := &clusters[clusterOf(bundle)]
		c.Members = append(c.Members, i)
		for _, a := range bundle {
			c.Counts[a]++
		}
	}
	return slices.DeleteFunc(clusters, func(c Cluster) bool { return c.Members == nil })
}

func least(k int, value func(int) float64) (index int) {
	lowest := math.Inf(1)
	for i := range k {
		if v := value(i); v < lowest {
			index, lowest = i, v
		}
	}
	return index
}

// farthestFirst returns the indices of k bundles: the first, and then always the one farthest from those taken.
func farthestFirst(bundles [][]int, first, k int) []int {
	taken := []int{first}
	nearest := slices.Repeat([]int{math.MaxInt}, len(bundles))
	for last := first; len(taken) < k; taken = append(taken, last) {
		for i, bundle := range bundles {
			nearest[i] = min(nearest[i], Distance(bundle, bundles[last]))
		}
		nearest[last] = -1
		last = slices.Index(nearest, slices.Max(nearest))
	}
	return taken
}

// around sorts the bundles by the seed that is nearest.
func around(bundles [][]int, options int, seeds []int) []Cluster {
	return gather(bundles, options, len(seeds), func(bundle []int) int {
		return least(len(seeds), func(i int) float64 { return float64(Distance(bundle, bundles[seeds[i]])) })
	})
}

// kMeans starts from the centres of the clusters, which may be those of other bundles. Once the clusters
// are those of these bundles, it stops rather than be left with fewer than the fewest.
func kMeans(bundles [][]int, options int, clusters []Cluster, fewest int) []Cluster {
	for round := range mostRounds {
		// But for a constant, the squared distance to a cluster's centre is twice the mean
		// distance to its members plus the squared length of the centre.
		lengths := make([]float64, len(clusters))
		for i, c := range clusters {
			squares := 0
			for _, count := range c.Counts {
				squares += count * count
			}
			lengths[i] = float64(squares) / float64(len(c.Members)*len(c.Members))
		}
		next := gather(bundles, options, len(clusters), func(bundle []int) int {
			return least(len(clusters), func(i int) float64 {
				return float64(2*clusters[i].distance(bundle))/float64(len(clusters[i].Members)) + lengths[i]
			})
		})
		if len(next) < fewest && (round > 0 || len(bundles) <= mostTried) ||
			slices.EqualFunc(next, clusters, func(c, d Cluster) bool { return slices.Equal(c.Members, d.Members) }) {
			break
		}
		clusters = next
	}
	return clusters
}

// silhouette is near 1 where bundles lie much closer to their own cluster than to the next.
func silhouette(bundles [][]int, clusters []Cluster) (mean float64) {
	for i, own := range clusters {
		if len(own.Members) == 1 || len(clusters) == 1 {
			continue
		}
		for _, member := range own.Members {
			inside, outside := float64(own.distance(bundles[member]))/float64(len(own.Members)-1), math.Inf(1)
			for j, other := range clusters {
				if j != i {
					outside = min(outside, float64(other.distance(bundles[member]))/float64(len(other.Members)))
				}
			}
			mean += (outside - inside) / max(outside, inside) / float64(len(bundles))
		}
	}
	return mean
}
