using Sbix.Distances.Estimators;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Distances.Kinds;

/// <summary>What the user asks of distances.</summary>
internal sealed record DistanceSettings(
    DistanceModel Model,
    double? Gamma,
    bool CompleteDeletion,
    MissingPolicy Missing,
    IReadOnlyList<Partition>? Partitions,
    IReadOnlyList<int>? ConstantSites
)
{
    /// <summary>Whether the likelihood allows for the lack of constant columns.</summary>
    public bool CorrectsAscertainment { get; init; }

    /// <summary>Is set if the distances are to link clusters, and not to make a tree.</summary>
    public Linking? Linking { get; init; }

    /// <summary>The settings that mean something only for an alignment, and whether each is set.</summary>
    public (string, bool)[] OfAlignments =>
        [(nameof(Gamma), Gamma is not null), (nameof(CompleteDeletion), CompleteDeletion)];

    /// <summary>For data that are no alignment.</summary>
    public void RefuseColumnSettings(Dataset data)
    {
        if (ConstantSites is not null)
        {
            throw new InputException(
                data.Source,
                "counts of constant sites are for aligned DNA or haploid SNPs; leave them out",
                Remedy.StateConstantSites
            );
        }
        if (Partitions is not null)
            throw new InputException(data.Source, "partitions are for the columns of an alignment; leave them out");
    }
}

/// <summary>
/// What a kind of data offers to a run: distances, a description, and perhaps a resampling and sequences.
/// A further kind is a subclass, and a line in <see cref="Of"/>.
/// </summary>
internal abstract class Evidence(Dataset data)
{
    public Dataset Data => data;

    /// <summary>The kind in one word, for programs.</summary>
    public abstract string Kind { get; }

    /// <summary>What there is of each taxon, for people, such as "500 DNA sites".</summary>
    public abstract string Contents { get; }

    /// <summary>How many sites or like units there are, if the kind has any.</summary>
    public virtual int? Units => null;

    /// <summary>The aligned sequences, if the kind has any. The stages that go beyond distances need them.</summary>
    public virtual Alignment? Alignment => null;

    /// <summary>The same, ready for comparing.</summary>
    public virtual PackedAlignment? Sequences => null;

    /// <summary>
    /// The model that stands for the automatic one: always if there are no <see cref="Sequences"/>, and otherwise if no
    /// process is fitted.
    /// </summary>
    public virtual DistanceModel OwnModel => DistanceModel.Auto;

    /// <summary>What a distance is, in words, for a kind that has no <see cref="Sequences"/>.</summary>
    public virtual string? Definition => null;

    /// <summary>Why there can be no bootstrap, or null if there can.</summary>
    public virtual string? WhyNoResampling => null;

    /// <summary>The only place that asks what kind a data set is.</summary>
    public static Evidence Of(Dataset data, DistanceSettings settings, RunContext context) =>
        data switch
        {
            Alignment presences when settings.Model == DistanceModel.Jaccard => PresenceEvidence.Of(
                presences,
                settings,
                context
            ),
            Alignment alignment => AlignmentEvidence.Of(alignment, settings, context),
            DistanceMatrix matrix => new MatrixEvidence(matrix, settings, context),
            GenomeSketches genomes => new GenomeEvidence(genomes, settings, context).Checked(),
            GenotypeCalls calls => GenotypeEvidence.Of(calls, settings, context),
            AlleleProfiles profiles => new AlleleEvidence(profiles, settings, context).Checked(),
            CharacterTable table => PresenceEvidence.Of(table, settings, context),
            SingleTree tree => new PathEvidence(tree, settings, context),
            GeneTreeSet genes => new GeneTreeEvidence(genes, settings, context).Checked(),
            WordLists lists => new WordEvidence(lists, settings, context).Checked(),
            _ => throw new ArgumentException($"{data.GetType().Name} is no known kind of data.", nameof(data)),
        };

    /// <summary>The aligned columns of a data set, if it has any.</summary>
    public static Alignment? ColumnsOf(Dataset data, RunContext context) =>
        data switch
        {
            CharacterTable table => table.Characters,
            GenotypeCalls { AreSequences: true } calls => calls.ToAlignment(context),
            _ => data as Alignment,
        };

    /// <summary>
    /// The distances, with none missing unless they are for <see cref="Linking"/>. <paramref name="model"/> is given if
    /// and only if there are <see cref="Sequences"/>.
    /// </summary>
    public abstract DistanceSource Measure(PairModel? model);

    /// <summary>
    /// Pairs that link the same clusters as all pairs do, at any threshold; if the kind knows such a few.
    /// </summary>
    public virtual IEnumerable<(int First, int Second, float Distance)>? SpanningPairs() => null;

    /// <summary>
    /// A bootstrap replicate, with its own order of taxa: in a fixed one, ties would fall the same way each time and
    /// pass for support.
    /// </summary>
    public virtual Evidence Resample(SeededRandom random, RunContext job) =>
        throw new InvalidOperationException(WhyNoResampling);

    /// <summary>The evidence with each group of identical taxa standing as one, and the way to put them back.</summary>
    public virtual (Evidence Distinct, IdenticalTaxa? Identical) WithoutRepeats() => (this, null);
}
