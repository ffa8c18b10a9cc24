using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Trees;

namespace Sbix.Aligning;

/// <summary>Named sequences without gaps, as they were written and as codes.</summary>
internal sealed record Unaligned(string Source, string[] Names, byte[][] Letters, byte[][] Codes, Alphabet Alphabet);

/// <summary>
/// From sequences as people have them to an alignment: strands, translation, and what must be said of them. Sequences
/// that are turned change in place. With a genetic <paramref name="code"/>, the translations are aligned.
/// </summary>
internal sealed class AlignmentRun(Unaligned input, AlignerPlan plan, GeneticCode? code, RunContext context)
{
    private const int MostNamed = 20;

    private readonly bool[] areTurned = new bool[input.Names.Length];

    private bool IsDna => input.Alphabet.Type == DataType.Dna;

    public Alignment Align()
    {
        bool LooksTurned(byte[] bases) => code is not null && FrameFinder.CodesOnOtherStrand(bases, code);
        if (IsDna)
            Turn(Strands.FindTurned(input.Codes, LooksTurned, context));
        GapLayout layout = Settle((aligner, sequences) => aligner.Align(sequences), old: []);
        return Build(input.Names, input.Letters, input.Codes, layout);
    }

    /// <summary>
    /// The <paramref name="old"/> alignment, which must have its spelling, and below it the new sequences.
    /// </summary>
    public Alignment AlignTo(Alignment old)
    {
        var (letters, layout) = old.Spelling!;
        byte[][] codes =
        [
            .. old.Rows.Zip(layout.Columns, (row, columns) => Array.ConvertAll(columns, column => row[column])),
        ];
        if (IsDna)
        {
            var relatives = new Relatives(codes, 2 * input.Codes.Length, input.Alphabet);
            var opposes = new bool[input.Codes.Length];
            context.For(opposes.Length, (sequence, _) =>
                opposes[sequence] = Strands.Opposes(input.Codes[sequence], relatives)
            );
            Turn(opposes);
        }
        (byte[][] backbone, GapLayout ofBackbone) = code is null
            ? (codes, layout)
            : ReadingFrames.OfAlignment(old, code, context);
        GapLayout widened = Settle((aligner, sequences) => aligner.Add(backbone, ofBackbone, sequences), backbone);
        if (code is not null)
        {
            for (int row = 0; row < codes.Length; row++)
                widened.Columns[row] = ReadingFrames.Moved(
                    layout.Columns[row],
                    ofBackbone.Columns[row],
                    widened.Columns[row]
                );
        }
        return Build(
            [.. old.Names, .. input.Names],
            [.. letters, .. input.Letters],
            [.. codes, .. input.Codes],
            widened
        );
    }

    /// <summary>
    /// Aligns, and once more if that shows sequences to be the other strand, which their words did not.
    /// </summary>
    private GapLayout Settle(Func<Aligner, byte[][], (GapLayout, bool[])> align, byte[][] old)
    {
        int oldCount = old.Length;
        for (bool mayTurn = IsDna; ; mayTurn = false)
        {
            ReadingFrames? frames = code is null ? null : new ReadingFrames(input.Codes, code, old, context);
            byte[][] sequences = frames?.Proteins ?? input.Codes;
            var model = new AlignmentModel(frames is null ? input.Alphabet : Alphabet.Protein, old.Concat(sequences));
            var aligner = new Aligner(model, plan, input.Source, context);
            var (layout, areDoubtful) = align(aligner, sequences);
            var (turned, unrelated) = aligner.Judge(
                [.. old, .. sequences],
                layout,
                [.. new bool[oldCount], .. areDoubtful],
                row => mayTurn ? OtherStrand(row - oldCount) : []
            );
            if (turned.Length > 0)
            {
                Turn([.. Enumerable.Range(oldCount, sequences.Length).Select(turned.Contains)]);
                continue;
            }
            Warn(
                [.. Enumerable.Range(0, sequences.Length).Where(sequence => areTurned[sequence])],
                $"reverse-complemented, to match the {(code is null ? "rest" : "coding strand")}",
                ""
            );
            ILookup<bool, int> strangers = unrelated
                .Select(row => row - oldCount)
                .ToLookup(sequence => Array.Exists(input.Codes[sequence], letter => Alphabet.IsState(letter)));
            Warn([.. strangers[false]], "no known letter to align by", "");
            Warn(
                [.. strangers[true]],
                "no clear resemblance to the rest",
                "; check for another gene or a contaminant, whose place in a tree means nothing"
            );
            if (frames is null)
                return layout;
            frames.WarnOfFaults(input.Names, input.Source, context);
            return new GapLayout(
                3 * layout.Width,
                [
                    .. layout.Columns.Select(
                        (columns, row) => row < oldCount ? columns : frames.ColumnsOf(row - oldCount, columns)
                    ),
                ]
            );
        }
    }

    /// <summary>The ways in which the aligner could see a sequence if it were turned.</summary>
    private byte[][] OtherStrand(int sequence)
    {
        byte[] turned = Strands.Turned(input.Codes[sequence]);
        return code is null ? [turned] : code.TranslateEachFrame(turned);
    }

    private void Turn(bool[] which)
    {
        foreach (int sequence in Enumerable.Range(0, which.Length).Where(sequence => which[sequence]))
        {
            areTurned[sequence] ^= true;
            input.Codes[sequence] = Strands.Turned(input.Codes[sequence]);
            input.Letters[sequence] = Strands.TurnedLetters(input.Letters[sequence]);
        }
    }

    private void Warn(int[] sequences, string lead, string advice)
    {
        string[] names = Array.ConvertAll(sequences, sequence => input.Names[sequence]);
        if (names.Length > 0)
            context.Warn($"{input.Source}: {lead}: {TaxonIndex.Describe(names, MostNamed)}{advice}");
    }

    private Alignment Build(string[] names, byte[][] letters, byte[][] codes, GapLayout layout) =>
        new(input.Source, names, codes, layout, input.Alphabet) { Spelling = new Spelling(letters, layout) };
}
