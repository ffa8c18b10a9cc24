using Sbix.Runtime;
using Sbix.Sequences;
using static System.FormattableString;

namespace Sbix.Aligning;

/// <summary>Coding sequences as proteins, and the way from an alignment of those back to the bases.</summary>
internal sealed class ReadingFrames
{
    private const int MostNamed = 10;

    private readonly byte[][] bases;

    /// <summary>How many bases the first codon of each sequence lacks.</summary>
    private readonly int[] offsets;

    /// <summary>Any <paramref name="known"/> proteins are those of an alignment that the sequences will join.</summary>
    public ReadingFrames(byte[][] bases, GeneticCode code, byte[][] known, RunContext context)
    {
        this.bases = bases;
        offsets = FrameFinder.Offsets(bases, code, known, context);
        Proteins = [.. bases.Zip(offsets, code.Translate)];
    }

    public byte[][] Proteins { get; }

    /// <summary>The layout of the bases, from that of <see cref="Proteins"/>.</summary>
    public int[] ColumnsOf(int sequence, int[] ofProtein) =>
        [
            .. Enumerable
                .Range(offsets[sequence], bases[sequence].Length)
                .Select(place => (3 * ofProtein[place / 3]) + (place % 3)),
        ];

    /// <summary>The translation of an alignment whose columns are codons, from its first.</summary>
    public static (byte[][] Proteins, GapLayout Layout) OfAlignment(
        Alignment alignment,
        GeneticCode code,
        RunContext context
    )
    {
        if (alignment.SiteCount % 3 != 0)
            throw new InputException(
                alignment.Source,
                Invariant($"its {alignment.SiteCount} columns are no whole codons; align it by codons first, ")
                    + "or add the new sequences as bases"
            );
        int[][] codons = Array.ConvertAll(alignment.Spelling!.Layout.Columns, columns =>
            columns.Select(column => column / 3).Distinct().ToArray()
        );
        byte[] Protein(byte[] row, int[] own)
        {
            byte[] translated = code.Translate(row, offset: 0);
            return Array.ConvertAll(own, codon => translated[codon]);
        }
        byte[][] proteins = [.. alignment.Rows.Zip(codons, Protein)];
        if (2 * proteins.Count(protein => GeneticCode.InnerStop(protein) >= 0) > proteins.Length)
            context.Warn(
                context.Advise(
                    $"{alignment.Source}: most rows have stop codons within; check that the first column starts a "
                        + "codon, or state the genetic code",
                    Remedy.StateGeneticCode
                )
            );
        return (proteins, new GapLayout(alignment.SiteCount / 3, codons));
    }

    /// <summary>The columns of a row's bases, once its codons have moved from some columns to others.</summary>
    public static int[] Moved(int[] columns, int[] from, int[] to) =>
        Array.ConvertAll(columns, column => (3 * to[Array.BinarySearch(from, column / 3)]) + (column % 3));

    public void WarnOfFaults(IReadOnlyList<string> names, string source, RunContext context)
    {
        void Warn(Func<int, string?> placeOf, Func<string, string> message)
        {
            string[] places =
            [
                .. names
                    .Select((name, sequence) => placeOf(sequence) is { } place ? $"'{name}' {place}" : null)
                    .OfType<string>(),
            ];
            string more = places.Length > MostNamed ? Invariant($" and {places.Length - MostNamed:N0} more") : "";
            if (places.Length > 0)
                context.Warn($"{source}: {message(string.Join(", ", places.Take(MostNamed)) + more)}");
        }
        Warn(
            sequence =>
                GeneticCode.InnerStop(Proteins[sequence]) is >= 0 and var codon
                    ? Invariant($"at codon {codon + 1} (base {(3 * codon) + 1 - offsets[sequence]})")
                    : null,
            places =>
                context.Advise(
                    $"a stop codon lies within {places}, and is aligned as an unknown amino acid; "
                        + "look for a frameshift, or state the genetic code",
                    Remedy.StateGeneticCode
                )
        );
        Warn(
            sequence => offsets[sequence] > 0 ? Invariant($"from base {4 - offsets[sequence]}") : null,
            places => $"stop codons or relatives show another frame than the first, so it is read: {places}"
        );
        Warn(
            sequence =>
                (offsets[sequence] + bases[sequence].Length) % 3 is > 0 and var rest
                    ? Invariant($"at base {bases[sequence].Length - rest + 1} of {bases[sequence].Length}")
                    : null,
            places => $"the last codon is incomplete in {places}; if the gene is whole, a base is lost or gained"
        );
    }
}
