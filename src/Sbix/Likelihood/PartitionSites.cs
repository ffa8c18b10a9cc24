using Sbix.Models;
using Sbix.Runtime;
using Sbix.Sequences;
using static System.FormattableString;

namespace Sbix.Likelihood;

/// <summary>A partition as the likelihood sees it; an alignment without partitions has one.</summary>
/// <param name="Name">Its name, or null if it is the whole alignment.</param>
/// <param name="Patterns">Its distinct columns.</param>
/// <param name="Counted">The frequencies of its states.</param>
/// <param name="Named">The model that was asked for, if any.</param>
internal sealed record PartitionSites(string? Name, Pattern[] Patterns, double[] Counted, ModelSpec? Named)
{
    /// <summary>The full choice of a model, if that was asked for.</summary>
    public ModelSearch? Search { get; init; }

    /// <summary>Whether its model has Lewis's correction, be it named or chosen.</summary>
    public bool CorrectsAscertainment(DataType type) =>
        Named?.CorrectsAscertainment
        ?? (
            Search?.CorrectsAscertainment == true
            || (type is DataType.Binary or DataType.Multistate && !HasConstantSites)
        );

    /// <summary>A state that never occurs still needs a frequency.</summary>
    private const double LeastFrequency = 1e-4;

    private const double MostCountedCells = 3e7;
    private const double StrayShare = 0.04;

    public double Sites => Patterns.Sum(pattern => pattern.Weight);

    /// <summary>The columns in which all taxa may have one state.</summary>
    public double ConstantSites => Patterns.Sum(pattern => pattern.CommonStates != 0 ? pattern.Weight : 0);

    public bool HasConstantSites => ConstantSites > 0;

    /// <summary>
    /// The parts that have data. Frequencies are counted over <paramref name="all"/>, which also has the repeated
    /// sequences.
    /// </summary>
    public static PartitionSites[] Of(Alignment alignment, Alignment all, ModelRequest request, RunContext context)
    {
        var distinct = new ColumnPatterns(alignment, context);
        int[][] columns = alignment.Partitions?.Columns()
            ??
            [
                [.. Enumerable.Range(0, alignment.SiteCount)],
            ];
        int[] absent = alignment.AbsentConstants ?? new int[alignment.Alphabet.StateCount];
        var parts = new PartitionSites[columns.Length];
        for (int index = 0; index < parts.Length; index++)
        {
            var (name, model) = alignment.Partitions?.Parts[index] ?? default;

            // Absent columns are shared out by the sizes of the partitions.
            double[] own = Array.ConvertAll(absent, count =>
                (double)count * columns[index].Length / alignment.SiteCount
            );
            Pattern[] patterns =
            [
                .. distinct.Of(columns[index]),
                .. own.Select((count, state) => Pattern.Constant(state, count)).Where(pattern => pattern.Weight > 0),
            ];
            var (named, search) = model is null ? request : Parse(model, name, alignment);
            parts[index] = new PartitionSites(name, patterns, Count(all, columns[index], own), named)
            {
                Search = search,
            };
            parts[index].RequireSuitable(alignment);
            if (alignment.Alphabet.Type is DataType.Binary or DataType.Multistate)
                parts[index] = parts[index].WithoutStrayConstants(alignment.Source, context);
        }
        return Array.FindAll(parts, part => part.Patterns.Length > 0);
    }

    private static ModelRequest Parse(string model, string name, Alignment alignment)
    {
        try
        {
            return ModelRequest.Parse(model);
        }
        catch (FormatException error)
        {
            throw new InputException(alignment.Source, $"in the partition '{name}', {error.Message}");
        }
    }

    private static double[] Count(Alignment all, int[] columns, double[] absent)
    {
        var counts = new double[256];
        int stride = 1 + (int)((double)all.TaxonCount * all.SiteCount / MostCountedCells);
        for (int taxon = 0; taxon < all.TaxonCount; taxon += stride)
        {
            byte[] row = all.Rows[taxon];
            foreach (int column in columns)
                counts[row[column]]++;
            for (int state = 0; state < absent.Length; state++)
                counts[state] += absent[state];
        }
        double total = Math.Max(1, counts.Take(absent.Length).Sum());
        return Array.ConvertAll(counts[..absent.Length], count => Math.Max(LeastFrequency, count / total));
    }

    /// <summary>A few constant characters do not show that such were recorded, and must not rule out +ASC.</summary>
    private PartitionSites WithoutStrayConstants(string source, RunContext context)
    {
        if (Named is not null || !HasConstantSites || ConstantSites > StrayShare * Sites)
            return this;
        context.Note(
            Invariant($"{source}: only {ConstantSites:N0} characters are constant, ")
                + ("so the likelihood leaves them out and uses +ASC")
        );
        return this with { Patterns = Array.FindAll(Patterns, pattern => pattern.CommonStates == 0) };
    }

    private void RequireSuitable(Alignment alignment)
    {
        Named?.RequireSuitable(alignment);
        if (CorrectsAscertainment(alignment.Alphabet.Type) && HasConstantSites)
        {
            string problem =
                Invariant(
                    $"+ASC is for data without constant columns, but {Name ?? "the alignment"} has {ConstantSites:N0}; "
                ) + ("remove them, or leave out +ASC");
            throw new InputException(alignment.Source, problem, Remedy.StateLikelihoodModel);
        }
    }
}
