using System.Buffers;
using Sbix.Aligning;
using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Sequences;
using static System.FormattableString;

namespace Sbix.Formats;

/// <summary>
/// Decides whether the rows of a file are an alignment already, and has them aligned if they are not.
/// </summary>
internal sealed class SequenceRows(TaxonNames taxa, byte[][] rows, ReadOptions options, RunContext context)
{
    private const int CellsScannedForGaps = 1 << 22;

    /// <summary>A question mark is an unknown residue, and stays.</summary>
    private static readonly SearchValues<byte> Gaps = SearchValues.Create("-.~"u8);

    /// <summary>For a format that holds alignments only, so that a short row is damage.</summary>
    public static Alignment OfAlignedFormat(TaxonNames taxa, byte[][] rows, ReadOptions options, RunContext context) =>
        new SequenceRows(taxa, rows, options, context).Build(mayBeUnaligned: false);

    public Alignment Build(bool mayBeUnaligned)
    {
        if (
            options.OldAlignment is { } old
            && !(options.HasNewcomers && old.Names.Any(name => taxa.IndexOf(name) >= 0))
        )
            return Aligned(old);
        if (options.AlwaysAligns)
            return Aligned(null);
        if (!mayBeUnaligned || options.Align == AlignMode.Never || rows.Length < 2)
            return AsGiven();

        bool areRagged = Array.Exists(rows, row => row.Length != rows[0].Length);

        // For rows of one length a gap only spares a warning, so their first cells tell enough.
        int scanned = areRagged ? rows.Length : 2 + (CellsScannedForGaps / (1 + rows[0].Length));
        byte[]? withGaps = rows.Take(scanned).FirstOrDefault(HasGaps);
        if (areRagged && withGaps is null && HoldsSequences(SymbolCensus.TypeOf(rows, options.DataType)))
            return Aligned(null);
        if (areRagged && withGaps is not null && options.HasNewcomers)
            return WithNewcomers(withGaps.Length);
        Alignment alignment = AsGiven();
        if (
            withGaps is null
            && HoldsSequences(alignment.Alphabet.Type)
            && ShiftedRows.Find(alignment) is var (first, second)
        )
            context.Warn(
                context.Advise(
                    $"{taxa.Source}: the sequences are equally long, "
                        + $"but do not look aligned: {TaxonNames.Show(taxa[first])} "
                        + $"matches {TaxonNames.Show(taxa[second])} at other columns or on the other strand; "
                        + "have them aligned",
                    Remedy.Align
                )
            );
        return alignment;
    }

    private static bool HasGaps(byte[] row) => row.AsSpan().ContainsAny(Gaps);

    private static bool HoldsSequences(DataType type) => type is DataType.Dna or DataType.Protein;

    private static byte[] WithoutGaps(byte[] row) =>
        HasGaps(row) ? Array.FindAll(row, symbol => !Gaps.Contains(symbol)) : row;

    private Alignment AsGiven()
    {
        if (options.IsLenient && rows.Length > 0)
            return AlignmentBuilder.BuildLeniently(taxa, rows, options.DataType!.Value, context);
        if (!options.KeepsSpelling || rows.Length == 0)
            return AlignmentBuilder.Build(taxa, rows, options.DataType, context);
        var spelling = new Spelling(
            Array.ConvertAll(rows, row => HasGaps(row) ? WithoutGaps(row) : [.. row]),
            GapLayout.Of(rows, Gaps.Contains)
        );
        Alignment alignment = AlignmentBuilder.Build(taxa, rows, options.DataType, context, mayBeAlone: true);
        alignment.Spelling = spelling;
        return alignment;
    }

    /// <summary>An alignment of this width, and in the same file sequences without gaps that are to join it.</summary>
    private Alignment WithNewcomers(int width)
    {
        SequenceRows Part(bool isOld, ReadOptions partOptions)
        {
            int[] members =
            [
                .. Enumerable
                    .Range(0, rows.Length)
                    .Where(row => (rows[row].Length == width || HasGaps(rows[row])) == isOld),
            ];
            var names = new TaxonNames(taxa.Source);
            Array.ForEach(members, row => names.Add(taxa[row], taxa.LineOf(row)));
            return new SequenceRows(names, Array.ConvertAll(members, row => rows[row]), partOptions, context);
        }
        return Part(isOld: false, options).Aligned(Part(isOld: true, options with { KeepsSpelling = true }).AsGiven());
    }

    private Alignment Aligned(Alignment? old)
    {
        Unaligned input = Checked(Array.ConvertAll(rows, WithoutGaps), old);
        Effort effort = options.AlignEffort ?? Effort.Normal;
        var run = new AlignmentRun(
            input,
            AlignerPlans.For(effort, rows.Length, options.Codons || input.Alphabet.Type == DataType.Protein, context),
            options.Codons ? new GeneticCode(options.GeneticCode ?? 1) : null,
            context
        );
        Alignment alignment = old is null ? run.Align() : run.AlignTo(old);
        alignment.AlignedBy = new AlignmentMethod(
            effort.ToString().ToLowerInvariant(),
            options.Codons ? options.GeneticCode ?? 1 : null,
            old?.TaxonCount ?? 0
        );
        context.Note(
            old is null
                ? Invariant($"{taxa.Source}: aligned {rows.Length:N0} sequences, in {alignment.SiteCount:N0} columns")
                : Invariant($"{taxa.Source}: aligned {rows.Length:N0} sequences to {old.TaxonCount:N0}, ")
                    + Invariant($"which added {alignment.SiteCount - old.SiteCount:N0} columns")
        );
        return alignment;
    }

    private Unaligned Checked(byte[][] letters, Alignment? old)
    {
        string[] names =
            (old is null && !options.KeepsSpelling) || letters.Length == 0 ? taxa.Complete() : taxa.ToArray();
        RequireWithinLimits(letters);
        if (old is not null && old.Names.FirstOrDefault(name => taxa.IndexOf(name) >= 0) is { } taken)
            throw new InputException(
                taxa.Source,
                taxa.LineOf(taxa.IndexOf(taken)),
                $"the name {TaxonNames.Show(taken)} is in {old.Source} already; rename or remove one"
            );
        if (options.DataType is null)
            SymbolCensus.RequireOneKind(taxa, letters);
        DataType type = SymbolCensus.TypeOf(letters, options.DataType);
        if (!HoldsSequences(type) || (options.Codons && type != DataType.Dna))
            throw new InputException(
                taxa.Source,
                $"only DNA {(options.Codons ? "has codons" : "and protein can be aligned")}, "
                    + $"and these are {SymbolCensus.NameOf(type)}; check the file, or state the kind of data",
                Remedy.StateDataType
            );
        if (old is not null)
            SymbolCensus.RequireSameKind(taxa.Source, type, old);
        byte[][] codes = Array.ConvertAll(letters, row => (byte[])[.. row]);
        return new Unaligned(taxa.Source, names, letters, codes, AlignmentBuilder.Encode(taxa, codes, type, context));
    }

    private void RequireWithinLimits(byte[][] letters)
    {
        if (Array.FindIndex(letters, row => row.Length > Limits.LengthToAlign) is >= 0 and var longest)
        {
            string problem = Limits.Exceeded($"the length of {TaxonNames.Show(taxa[longest])}", Limits.LengthToAlign);
            throw new InputException(
                taxa.Source,
                taxa.LineOf(longest),
                $"{problem} for aligning; if these are whole genomes, say so",
                Remedy.ReadAsGenomes
            );
        }
        if (letters.Length > Limits.SequencesToAlign)
            throw new InputException(
                taxa.Source,
                $"{Limits.Exceeded("the number of sequences", Limits.SequencesToAlign)} for aligning; align a part, "
                    + "and the rest to that in batches"
            );
        AlignmentBuilder.RequireLetters(taxa, letters);

        // Each residue has its letter, its code, its place in a row, and its column in two passes.
        MemoryBudget.Require(
            12.0 * letters.Sum(row => (long)row.Length),
            taxa.Source,
            "aligning",
            "use fewer sequences, or more memory"
        );
    }
}
