namespace Sbix.Sequences;

/// <summary>Aligned sequences of DNA, protein or discrete characters.</summary>
public sealed class Alignment : Dataset
{
    private readonly Lazy<byte[][]> rows;

    /// <summary>Takes over equally long rows of state codes, one row a taxon.</summary>
    internal Alignment(string source, string[] names, byte[][] rows, Alphabet alphabet)
        : base(source, names)
    {
        this.rows = new(rows);
        SiteCount = rows[0].Length;
        Alphabet = alphabet;
    }

    /// <summary>
    /// Takes over sequences of codes without gaps. Their rows are made only if they are read: insertions make them
    /// grow as the square of the taxa, and writing the alignment does not need them.
    /// </summary>
    internal Alignment(string source, string[] names, byte[][] sequences, GapLayout layout, Alphabet alphabet)
        : base(source, names)
    {
        rows = new(() => layout.Rows(sequences, source));
        SiteCount = layout.Width;
        Alphabet = alphabet;
    }

    /// <summary>The number of columns.</summary>
    public int SiteCount { get; }

    /// <summary>State codes, ambiguity codes, or <see cref="Alphabet.Missing"/>.</summary>
    internal byte[][] Rows => rows.Value;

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
