using Sbix.Likelihood;
using Sbix.Likelihood.Scoring;
using Sbix.Likelihood.Vectors;
using Sbix.Models;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Search.Starts;
using Sbix.Sequences;
using Sbix.Vectors;

namespace Sbix.Tests.Likelihood;

/// <summary>
/// A random tree and a ragged alignment, with gaps and every ambiguity code, under a model with fixed values.
/// </summary>
internal sealed class Scored
{
    public Scored(string spec, int taxa, int sites, int seed = 1, double shortest = 0.01, double gaps = 0)
    {
        ModelSpec parsed = ModelSpec.Parse(spec);
        Alphabet alphabet = parsed.Family.Suits[^1] switch
        {
            DataType.Dna => Alphabet.Dna,
            DataType.Protein => Alphabet.Protein,
            DataType.Binary => Alphabet.Binary,
            _ => new Alphabet(DataType.Multistate, "012345"),
        };
        var random = new SeededRandom((ulong)seed);
        Alignment = Data.Ragged(alphabet, taxa, sites, random);
        for (int cell = 0; cell < taxa * sites / 20 && alphabet.Ambiguities.Count > 0; cell++)
            Alignment.Rows[random.Next(taxa)][random.Next(sites)] = (byte)(
                Alphabet.FirstAmbiguous + random.Next(alphabet.Ambiguities.Count)
            );
        for (int cell = 0; cell < taxa * sites && gaps > 0; cell++)
        {
            if (random.NextDouble() < gaps)
                Alignment.Rows[cell / sites][cell % sites] = Alphabet.Missing;
        }
        for (int site = 0; site < sites && parsed.CorrectsAscertainment; site++)
            (Alignment.Rows[0][site], Alignment.Rows[1][site]) = (0, 1);
        Topology = RandomTree.Build(taxa, random);
        Lengths =
        [
            .. Enumerable
                .Range(0, Topology.Capacity)
                .Select(_ => shortest * Math.Pow(0.5 / shortest, random.NextDouble())),
        ];
        Partition = PartitionSites.Of(Alignment, Alignment, new ModelRequest(parsed, null), Data.Silent)[0];
        Model = SiteModel.Start(parsed, Partition.Counted);
    }

    public Alignment Alignment { get; }

    public Topology Topology { get; }

    public double[] Lengths { get; }

    public PartitionSites Partition { get; }

    public SiteModel Model { get; }

    /// <summary>Has every rate class for every site.</summary>
    public SiteLayout Layout()
    {
        RateClass[] classes = Model.Classes();
        ClassRange[] all = Array.ConvertAll(Partition.Patterns, _ => new ClassRange(0, classes.Length));
        return new SiteLayout([new RatedPatterns(Model.Process, classes, Partition.Patterns, all)], Alignment.Alphabet);
    }

    public ModelObjective Objective(Topology topology, double[] lengths, bool isExact) =>
        new(
            [ScoredTree.Of(topology, lengths, Alignment)],
            Partition.Patterns,
            Alignment.Alphabet,
            isExact,
            Data.Silent
        );

    public double Exact(Topology topology, double[] lengths) =>
        Objective(topology, lengths, isExact: true).Score(Model).LogLikelihood;

    /// <summary>The whole tree as one region.</summary>
    public (Region Region, ClvTree Tree) Load(VectorWidth? width = null)
    {
        Region region = Region.Whole(Topology, Lengths);
        return (
            region,
            new ClvTree(Data.Silent, width ?? LaneMath.Widest).Load(region, Alignment, Layout(), _ => null)
        );
    }
}
