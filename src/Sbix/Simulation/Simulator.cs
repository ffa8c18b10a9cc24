using System.Globalization;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Trees;

namespace Sbix.Simulation;

/// <summary>The paper's generator of artificial phylogenies, and our extensions of it.</summary>
internal static class Simulator
{
    private const string Source = "the simulation";

    public static SimulatedData Run(SimulationSettings settings, RunContext context)
    {
        if (settings.Indels > 0)
            return WithIndels(settings, context);
        MemoryBudget.Require(
            (settings.Along?.LeafCount ?? settings.Taxa) * (settings.Sites + 300.0),
            Source,
            "the alignment",
            "use fewer taxa or sites"
        );
        var random = new SeededRandom((ulong)settings.Seed);
        var mutator = new Mutator(settings, random);
        Tree? tree = settings.Along
            ?? (settings.Shape == TreeShape.Deep ? DeepTree.Grow(Names(settings.Taxa), random) : null);
        SimulatedData data = tree is null
            ? Grow(settings, mutator, random, context)
            : EvolveAlong(tree, settings, mutator, random, context);
        foreach (
            byte[] row in data.Alignment.Rows.Where(_ =>
                settings.Fragments > 0 && random.NextDouble() < settings.Fragments
            )
        )
            CutToFragment(row, random);
        return data;
    }

    /// <summary>
    /// The process is stationary, so an inserted site may as well have evolved unseen from the root. The gaps are
    /// therefore cut from an alignment without any. The paper's trees take their lengths from the mutations, so the
    /// tree, which decides how wide that alignment is, needs a run of its own.
    /// </summary>
    private static SimulatedData WithIndels(SimulationSettings settings, RunContext context)
    {
        SimulationSettings plain = settings with { Indels = 0, Fragments = 0 };
        Tree tree = Run(plain, context).Tree;
        var history = new IndelHistory(
            tree,
            settings.Sites,
            settings.Indels,
            new SeededRandom(SeededRandom.Derive((ulong)settings.Seed, 1))
        );
        SimulatedData data = Run(
            plain with
            {
                Along = tree,
                Rate = 1,
                Sites = history.Width,
                Fragments = settings.Fragments,
            },
            context
        );
        foreach (var (name, row) in data.Alignment.Names.Zip(data.Alignment.Rows))
            history.CutGaps(name, row);
        return data;
    }

    private static string[] Names(int taxa)
    {
        string digits = "D" + taxa.ToString(CultureInfo.InvariantCulture).Length;
        return
        [
            .. Enumerable.Range(1, taxa).Select(number => "t" + number.ToString(digits, CultureInfo.InvariantCulture)),
        ];
    }

    private static void CutToFragment(byte[] row, SeededRandom random)
    {
        int length = Math.Max(1, (row.Length / 5) + random.Next(row.Length / 2)),
            start = random.Next(row.Length - length);
        row.AsSpan(0, start).Fill(Alphabet.Missing);
        row.AsSpan(start + length).Fill(Alphabet.Missing);
    }

    /// <summary>Again and again a random leaf, perhaps after a transfer, divides into two that each mutate.</summary>
    private static SimulatedData Grow(
        SimulationSettings settings,
        Mutator mutator,
        SeededRandom random,
        RunContext context
    )
    {
        var builder = new TreeBuilder();
        var leaves = new List<Lineage>(settings.Taxa)
        {
            new(builder.Add(TreeBuilder.NoParent), mutator.RootSequence(), 0),
        };
        while (leaves.Count < settings.Taxa)
        {
            if (leaves.Count % 256 == 0)
                context.Report("simulating", (double)leaves.Count / settings.Taxa);
            int chosen = random.Next(leaves.Count);
            var (node, sequence, transfers) = leaves[chosen];
            if (leaves.Count > 1 && random.NextDouble() < settings.Transfer)
            {
                Transfer(
                    leaves[(chosen + 1 + random.Next(leaves.Count - 1)) % leaves.Count].Sequence,
                    sequence,
                    settings,
                    random
                );
                transfers++;
            }
            byte[] twin = [.. sequence];
            leaves[chosen] = new Lineage(
                builder.Add(node, length: mutator.MutateBranch(sequence)),
                sequence,
                transfers
            );
            leaves.Add(new Lineage(builder.Add(node, length: mutator.MutateBranch(twin)), twin, transfers));
        }

        Lineage[] shuffled = Array.ConvertAll(random.Permutation(leaves.Count), leaf => leaves[leaf]);
        string[] names = Names(shuffled.Length);
        for (int taxon = 0; taxon < names.Length; taxon++)
            builder.SetName(shuffled[taxon].Node, names[taxon]);
        return Result(shuffled, names, builder.Build(), settings);
    }

    private static void Transfer(byte[] donor, byte[] recipient, SimulationSettings settings, SeededRandom random)
    {
        bool isFixed =
            (
                settings.TransferLength
                ?? (settings.Model == SequenceModel.Binary ? TransferLength.Fixed : TransferLength.Random)
            ) == TransferLength.Fixed;
        int length = isFixed ? donor.Length / 4 : random.Next((donor.Length / 4) + 1);
        int start = random.Next(donor.Length - length + 1);
        Array.Copy(donor, start, recipient, start, length);
    }

    private static SimulatedData EvolveAlong(
        Tree tree,
        SimulationSettings settings,
        Mutator mutator,
        SeededRandom random,
        RunContext context
    )
    {
        if (Enumerable.Range(1, tree.NodeCount - 1).Any(node => tree.Length(node) is null))
            context.Warn($"{tree.Source}: branches without a length are taken as 1, times the rate");
        var sequences = new byte[]?[tree.NodeCount];
        var scaled = new TreeBuilder();
        sequences[scaled.Add(TreeBuilder.NoParent)] = mutator.RootSequence();
        for (int node = 1; node < tree.NodeCount; node++)
        {
            context.Report("simulating", (double)node / tree.NodeCount);
            int parent = tree.Parent(node);
            double length = settings.Rate * Math.Max(0, tree.Length(node) ?? 1);
            mutator.MutateFor(sequences[node] = [.. sequences[parent]!], length);
            scaled.Add(parent, tree.Name(node), length, tree.SupportOf(node));
            if (tree.SubtreeEnd(node) == tree.SubtreeEnd(parent))
                sequences[parent] = null;
        }
        int[] leaves = [.. tree.Leaves()];
        Lineage[] shuffled = Array.ConvertAll(random.Permutation(leaves.Length), leaf => new Lineage(
            leaves[leaf],
            sequences[leaves[leaf]]!,
            0
        ));
        return Result(
            shuffled,
            Array.ConvertAll(shuffled, leaf => tree.Label(leaf.Node) ?? ""),
            scaled.Build(),
            settings
        );
    }

    private static SimulatedData Result(Lineage[] leaves, string[] names, Tree tree, SimulationSettings settings) =>
        new(
            new Alignment(Source, names, Array.ConvertAll(leaves, leaf => leaf.Sequence), AlphabetOf(settings.Model)),
            tree,
            Array.ConvertAll(leaves, leaf => leaf.Transfers)
        );

    private static Alphabet AlphabetOf(SequenceModel model) =>
        model switch
        {
            SequenceModel.Binary => Alphabet.Binary,
            SequenceModel.Lg => Alphabet.Protein,
            _ => Alphabet.Dna,
        };

    private sealed record Lineage(int Node, byte[] Sequence, int Transfers);
}
