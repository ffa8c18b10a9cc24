using System.Text;
using Sbix.Runtime;
using Sbix.Simulation;
using Sbix.Trees;

namespace Sbix.Benchmarks;

/// <summary>
/// Writes simulated genomes, genotypes and allele profiles, which evolve along a tree of the tool's own generator.
/// </summary>
internal sealed class KindsInputs(Workbench bench, int taxa)
{
    private readonly SeededRandom random = new(1);

    /// <summary>Its leaves bear the taxa's names. Its lengths are not used.</summary>
    public Tree Tree { get; } = Phylogeny.Simulate(new SimulationSettings(taxa, 1, 0.1)).Tree;

    /// <summary>A folder with a FASTA file for each taxon.</summary>
    public string Genomes(int bases, double rate)
    {
        string folder = Directory.CreateDirectory(bench.PathOf($"genomes-{taxa}")).FullName;
        byte[] root = [.. Enumerable.Range(0, bases).Select(_ => "ACGT"u8[random.Next(4)])];
        foreach (
            var (name, genome) in Evolve(root, rate, old => "ACGT"u8[("ACGT"u8.IndexOf(old) + 1 + random.Next(3)) % 4])
        )
        {
            using var file = new BufferedStream(File.Create(Path.Join(folder, $"{name}.fasta")), 1 << 20);
            file.Write(Encoding.UTF8.GetBytes($">{name}\n"));
            for (int start = 0; start < bases; start += 80)
            {
                file.Write(genome.AsSpan(start, Math.Min(80, bases - start)));
                file.WriteByte((byte)'\n');
            }
        }
        return folder;
    }

    /// <summary>A VCF of diploid samples, in which one call in a hundred is missing.</summary>
    public string Genotypes(int sites)
    {
        const int SitesAtOnce = 10_000;
        string path = bench.PathOf($"calls-{taxa}-{sites}.vcf");
        using var file = new BufferedStream(File.Create(path), 1 << 20);
        string columns = "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT";
        file.Write(Encoding.UTF8.GetBytes($"##fileformat=VCFv4.2\n{columns}\t{string.Join('\t', Tree.LeafNames())}\n"));
        var calls = new byte[4 * taxa];
        for (int start = 0; start < sites; start += SitesAtOnce)
        {
            var samples = Evolve(new byte[SitesAtOnce], 0.01, old => (byte)((old + 1 + random.Next(2)) % 3)).ToArray();
            for (int site = 0; site < Math.Min(SitesAtOnce, sites - start); site++)
            {
                file.Write(Encoding.UTF8.GetBytes($"1\t{start + site + 1}\t.\tA\tG\t.\t.\t.\tGT"));
                for (int sample = 0; sample < taxa; sample++)
                {
                    int call = random.Next(100) == 0 ? 3 : samples[sample].States[site];
                    "\t0/0\t0/1\t1/1\t./."u8.Slice(4 * call, 4).CopyTo(calls.AsSpan(4 * sample));
                }
                file.Write(calls);
                file.WriteByte((byte)'\n');
            }
        }
        return path;
    }

    /// <summary>A table in which each mutation makes a new allele, and one call in a hundred is missing.</summary>
    public string Alleles(int loci)
    {
        string path = bench.PathOf($"profiles-{taxa}-{loci}.tsv");
        using var file = new StreamWriter(path) { NewLine = "\n" };
        file.WriteLine($"FILE\t{string.Join('\t', Enumerable.Range(1, loci).Select(locus => $"locus{locus}"))}");
        foreach (var (name, alleles) in Evolve([.. Enumerable.Repeat(1, loci)], 0.01, _ => 2 + random.Next(9000)))
            file.WriteLine(
                $"{name}\t{string.Join('\t', alleles.Select(allele => random.Next(100) == 0 ? "LNF" : $"{allele}"))}"
            );
        return path;
    }

    /// <summary>
    /// The leaves in written order. The share of positions that change on a branch is exponential, with the mean
    /// <paramref name="rate"/>.
    /// </summary>
    private IEnumerable<(string Name, T[] States)> Evolve<T>(T[] root, double rate, Func<T, T> mutate)
    {
        var path = new Stack<(int Node, T[] States)>([(0, root)]);
        for (int node = 1; node < Tree.NodeCount; node++)
        {
            while (path.Peek().Node != Tree.Parent(node))
                path.Pop();
            T[] states = [.. path.Peek().States];
            for (int changes = (int)(rate * states.Length * random.NextExponential()); changes > 0; changes--)
            {
                int position = random.Next(states.Length);
                states[position] = mutate(states[position]);
            }
            path.Push((node, states));
            if (Tree.IsLeaf(node))
                yield return (Tree.Name(node)!, states);
        }
    }
}
