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

    /// <summary>A sequence is read from its first base, unless only another frame is free of stops.</summary>
    public ReadingFrames(byte[][] bases, GeneticCode code)
    {
        this.bases = bases;
        offsets = Array.ConvertAll(bases, sequence =>
            Enumerable.Range(0, 3).FirstOrDefault(offset => InnerStop(code.Translate(sequence, offset)) < 0)
        );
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
    public static (byte[][] Proteins, GapLayout Layout) OfAlignment(Alignment alignment, GeneticCode code)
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
        return ([.. alignment.Rows.Zip(codons, Protein)], new GapLayout(alignment.SiteCount / 3, codons));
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
                InnerStop(Proteins[sequence]) is >= 0 and var codon
                    ? Invariant($"at codon {codon + 1} (base {(3 * codon) + 1})")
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
            places => $"the first frame has stop codons, so another is read: {places}"
        );
        Warn(
            sequence =>
                (offsets[sequence] + bases[sequence].Length) % 3 is > 0 and var rest
                    ? Invariant($"at base {bases[sequence].Length - rest + 1} of {bases[sequence].Length}")
                    : null,
            places => $"the frame breaks off in an incomplete codon in {places}; check that no base is lost before it"
        );
    }

    /// <summary>The first stop that a known amino acid follows, or -1.</summary>
    private static int InnerStop(byte[] protein) =>
        protein
            .AsSpan(0, Math.Max(0, Array.FindLastIndex(protein, code => Alphabet.IsState(code))))
            .IndexOf(GeneticCode.Stop);
}
