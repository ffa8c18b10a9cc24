using System.Numerics;
using Sbix.Runtime;
using Sbix.Sequences;
using static System.FormattableString;

namespace Sbix.Distances.Kinds;

/// <summary>Jaccard's distance on binary characters, for which an absence in both taxa says nothing.</summary>
internal sealed class PresenceEvidence(Alignment presences, DistanceSettings settings, RunContext context)
    : UnitEvidence(presences, settings, context)
{
    public override string Kind => "presence";

    public override string Contents => Invariant($"{presences.SiteCount:N0} genes or traits, present or absent");

    public override string Definition => "the share that only one taxon has, of what either has";

    public override int? Units => presences.SiteCount;

    protected override DistanceModel[] Models => [DistanceModel.Jaccard];

    protected override string UnitName => "scored character";

    /// <summary>Any model but Jaccard's takes the characters for an alignment.</summary>
    public static Evidence Of(CharacterTable table, DistanceSettings settings, RunContext context) =>
        settings.Model == DistanceModel.Jaccard
        || (table.ArePresences && settings is { Model: DistanceModel.Auto, Partitions: null })
            ? Of(table.Characters, settings, context)
            : AlignmentEvidence.Of(table.Characters, settings, context, DistanceModel.P);

    public static Evidence Of(Alignment presences, DistanceSettings settings, RunContext context) =>
        presences.Alphabet.Type == DataType.Binary
            ? new PresenceEvidence(presences, settings, context).Checked()
            : throw new InputException(
                presences.Source,
                "the model jaccard needs characters that are 0 or 1; use another, such as p"
            );

    protected override float[][] Compare(int[] units, RunContext job)
    {
        var bits = new (ulong Present, ulong Known)[Data.TaxonCount][];
        job.For(bits.Length, (taxon, _) => bits[taxon] = Pack(presences.Rows[taxon], units));
        return Triangle(job, (taxon, row) =>
        {
            for (int other = 0; other < taxon; other++)
                row[other] = Distance(bits[taxon], bits[other]);
        });
    }

    private static (ulong Present, ulong Known)[] Pack(byte[] states, int[] columns)
    {
        var words = new (ulong Present, ulong Known)[(columns.Length + 63) / 64];
        for (int i = 0; i < columns.Length; i++)
        {
            words[i / 64].Present |= (states[columns[i]] == 1 ? 1UL : 0) << i;
            words[i / 64].Known |= (states[columns[i]] <= 1 ? 1UL : 0) << i;
        }
        return words;
    }

    /// <summary>Two taxa that both have nothing are at 0, as in R.</summary>
    private static float Distance((ulong Present, ulong Known)[] x, (ulong Present, ulong Known)[] y)
    {
        int inOne = 0,
            inEither = 0;
        ulong anyKnown = 0;
        for (int word = 0; word < x.Length; word++)
        {
            ulong known = x[word].Known & y[word].Known;
            inOne += BitOperations.PopCount((x[word].Present ^ y[word].Present) & known);
            inEither += BitOperations.PopCount((x[word].Present | y[word].Present) & known);
            anyKnown |= known;
        }
        return anyKnown == 0 ? float.NaN : (float)((double)inOne / Math.Max(1, inEither));
    }
}
