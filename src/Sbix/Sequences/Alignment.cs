namespace Sbix.Sequences;

/// <summary>Aligned sequences of DNA, protein or discrete characters.</summary>
public sealed class Alignment : Dataset
{
    /// <summary>Takes over equally long rows of state codes, one row a taxon.</summary>
    internal Alignment(string source, string[] names, byte[][] rows, Alphabet alphabet)
        : base(source, names)
    {
        Rows = rows;
        Alphabet = alphabet;
    }

    /// <summary>The number of columns.</summary>
    public int SiteCount => Rows[0].Length;

    /// <summary>State codes, ambiguity codes, or <see cref="Alphabet.Missing"/>.</summary>
    internal byte[][] Rows { get; }

    internal Alphabet Alphabet { get; }

    /// <summary>If columns were deleted, the state frequencies before that; distances use these, as ape's do.</summary>
    internal double[]? FrequenciesBeforeDeletion { get; init; }

    /// <summary>The parts that have a model and a rate of their own, if there are any.</summary>
    internal Partitioning? Partitions { get; init; }

    /// <summary>
    /// For each state, how many constant columns were left out of the rows. They count as if they were there.
    /// </summary>
    internal int[]? AbsentConstants { get; init; }

    /// <summary>Is kept where the sequences are to be written again.</summary>
    internal Spelling? Spelling { get; set; }

    /// <summary>The same sequences, with other partitions or absent columns.</summary>
    internal Alignment With(Partitioning? partitions, int[]? absentConstants) =>
        new(Source, [.. Names], Rows, Alphabet)
        {
            FrequenciesBeforeDeletion = FrequenciesBeforeDeletion,
            Partitions = partitions,
            AbsentConstants = absentConstants,
        };

    internal override Dataset OfTaxa(int[] kept) => AlignmentSelection.Taxa(this, kept);

    internal override bool IsEmpty(int taxon) => !Array.Exists(Rows[taxon], code => Alphabet.IsState(code));
}
