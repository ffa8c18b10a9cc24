using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>The symbol, usually a dot, that stands for "as in the first sequence".</summary>
internal static class MatchSymbol
{
    private const byte Dot = (byte)'.';
    private const int SampleRows = 64;
    private const int ManyStates = 200;

    public static void Resolve(byte[][] rows, byte symbol)
    {
        foreach (byte[] row in rows)
        {
            for (
                int site = Array.IndexOf(row, symbol);
                site >= 0 && site < Math.Min(row.Length, rows[0].Length);
                site++
            )
                row[site] = row[site] == symbol ? rows[0][site] : row[site];
        }
    }

    /// <summary>For a file that does not declare what its dots mean. Those that are gaps stay.</summary>
    public static void ResolveDots(byte[][] rows, DotMeaning stated, LineReader lines)
    {
        DotMeaning meaning = stated == DotMeaning.Auto ? Judge(rows) : stated;
        if (meaning == DotMeaning.Auto)
        {
            throw new InputException(
                lines.Source,
                "its dots may be gaps, or mean 'the same as in the first sequence'; state which",
                Remedy.StateDots
            );
        }
        if (meaning == DotMeaning.Gap)
            return;
        Resolve(rows, Dot);
        if (stated == DotMeaning.Auto)
        {
            lines.Context.Warn(
                lines.Context.Advise(
                    $"{lines.Source}: dots are read as 'the same as in the first sequence'; "
                        + "if they are gaps, state that",
                    Remedy.StateDots
                )
            );
        }
    }

    /// <summary>
    /// A row that writes matches as dots spells out only its differences, while one with dots for gaps repeats much of
    /// the first row, as even unrelated sequences do. The result is <see cref="DotMeaning.Auto"/> if neither is
    /// evident.
    /// </summary>
    private static DotMeaning Judge(byte[][] rows)
    {
        if (rows.Length < 2 || rows[0].AsSpan().Contains(Dot))
            return DotMeaning.Gap;
        var tally = new Tally();
        for (int taxon = 1; taxon < rows.Length; taxon += Math.Max(1, rows.Length / SampleRows))
            tally.Add(rows[taxon], rows[0]);

        // In a few letters, the lack of repeats may be chance, so there must be many dots as well.
        bool hasEnoughDots = tally.Spelled >= ManyStates || tally.Dots * 3 > tally.Spelled;
        if (!hasEnoughDots || tally.Repeated * 10 > tally.Spelled)
            return DotMeaning.Gap;

        // A row of dots alone, among rows that are spelled out, may as well be a sample without data.
        if (tally.Spelled == 0)
            return tally.HasPlainRow ? DotMeaning.Auto : DotMeaning.Match;
        return tally.RepeatedInSameCase * 50 <= tally.Spelled ? DotMeaning.Match : DotMeaning.Auto;
    }

    /// <summary>Counts the symbols of the rows that have dots.</summary>
    private sealed class Tally
    {
        public long Dots { get; private set; }

        /// <summary>States that are written out, in columns where the first row has one.</summary>
        public long Spelled { get; private set; }

        /// <summary>Those of them that equal the first row's.</summary>
        public long Repeated { get; private set; }

        /// <summary>Some programs write a dot only where the case matches too.</summary>
        public long RepeatedInSameCase { get; private set; }

        public bool HasPlainRow { get; private set; }

        public void Add(ReadOnlySpan<byte> row, ReadOnlySpan<byte> first)
        {
            int dots = row.Count(Dot);
            Dots += dots;
            HasPlainRow |= dots == 0;
            for (int site = 0; dots > 0 && site < Math.Min(row.Length, first.Length); site++)
            {
                if (!IsState(row[site]) || !IsState(first[site]))
                    continue;
                Spelled++;
                Repeated += (row[site] | 0x20) == (first[site] | 0x20) ? 1 : 0;
                RepeatedInSameCase += row[site] == first[site] ? 1 : 0;
            }
        }

        private static bool IsState(byte symbol) =>
            char.IsAsciiLetterOrDigit((char)symbol) && (symbol | 0x20) is not ('n' or 'x');
    }
}
