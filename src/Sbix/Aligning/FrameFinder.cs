using Sbix.Aligning.Pairs;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Aligning;

/// <summary>
/// Finds the reading frame of a coding sequence, as the number of bases that its first codon lacks. Stop codons tell it
/// for most. A fragment may be open in several frames, and a transcript or a pseudogene in none; those get the frame
/// whose translation resembles that of their relatives.
/// </summary>
internal sealed class FrameFinder
{
    /// <summary>Of random stretches of so many codons, fewer than one in a hundred are free of stops.</summary>
    private const int LongRun = 100;

    /// <summary>A frame is evident if it shares twice the words of any other, and so many more.</summary>
    private const int ClearWords = 10;

    /// <summary>The log odds by which another frame must beat the one that the stops suggest.</summary>
    private const double ClearOdds = 5;

    private readonly AlignmentModel model = new(Alphabet.Protein, []);
    private readonly byte[][] references;
    private readonly Relatives relatives;

    private FrameFinder(IEnumerable<byte[]> proteins, int queries)
    {
        // A sequence that shares no word with any is held against the first.
        references = [.. proteins.OrderByDescending(protein => protein.Length)];
        relatives = new Relatives(references, 3 * queries, Alphabet.Protein);
    }

    /// <summary>How well its stops tell the frame of a sequence.</summary>
    private enum Certainty
    {
        Unknown,
        Likely,
        Sure,
    }

    /// <summary>
    /// The relatives are the <paramref name="known"/> proteins, or else the sequences whose frame is most certain.
    /// </summary>
    public static int[] Offsets(byte[][] bases, GeneticCode code, byte[][] known, RunContext context)
    {
        var offsets = new int[bases.Length];
        var certainties = new Certainty[bases.Length];
        context.For(bases.Length, (sequence, _) =>
            (offsets[sequence], certainties[sequence]) = ByStops(code.TranslateEachFrame(bases[sequence]))
        );
        ILookup<Certainty, int> groups = Enumerable.Range(0, bases.Length).ToLookup(sequence => certainties[sequence]);
        int[] unsure = [.. groups[Certainty.Likely], .. groups[Certainty.Unknown]];
        if (unsure.Length == 0)
            return offsets;

        // Where nothing tells the frame, all should at least have the same.
        IEnumerable<int> guides = certainties.Max() is > Certainty.Unknown and var greatest
            ? groups[greatest]
            : [unsure.MaxBy(sequence => bases[sequence].Length)];
        var finder = new FrameFinder(
            known.Length > 0 ? known : guides.Select(sequence => code.Translate(bases[sequence], offsets[sequence])),
            unsure.Length
        );
        var aligners = new PairAligner?[context.Threads];
        context.For(unsure.Length, (place, worker) =>
        {
            int sequence = unsure[place];
            PairAligner aligner = aligners[worker] ??= new PairAligner(finder.model, context.Cancellation);
            byte[][] frames = code.TranslateEachFrame(bases[sequence]);
            offsets[sequence] = finder.ByRelatives(frames, offsets[sequence], aligner);
        });
        return offsets;
    }

    /// <summary>Whether only the other strand has a frame that is free of stops.</summary>
    public static bool CodesOnOtherStrand(byte[] bases, GeneticCode code) =>
        !Array.Exists(code.TranslateEachFrame(bases), IsOpen)
        && Array.Exists(code.TranslateEachFrame(Strands.Turned(bases)), IsOpen);

    private static bool IsOpen(byte[] protein) => GeneticCode.InnerStop(protein) < 0;

    /// <summary>The first open frame; or else the one with the longest run, if that is long; or the first.</summary>
    private static (int Offset, Certainty Certainty) ByStops(byte[][] frames)
    {
        int[] open = [.. Enumerable.Range(0, frames.Length).Where(frame => IsOpen(frames[frame]))];
        if (open is [var only])
            return (only, frames[only].Length >= LongRun ? Certainty.Sure : Certainty.Likely);
        if (open is [var first, ..])
            return (first, Certainty.Unknown);
        var (offset, run) = frames.Select(LongestRun).Index().MaxBy(frame => frame.Item);
        return (run >= LongRun ? offset : 0, Certainty.Unknown);
    }

    private static int LongestRun(byte[] protein)
    {
        int longest = 0;
        foreach (Range run in protein.AsSpan().Split(GeneticCode.Stop))
            longest = Math.Max(longest, run.End.Value - run.Start.Value);
        return longest;
    }

    private int ByRelatives(byte[][] frames, int suggested, PairAligner aligner)
    {
        (int Sequence, int Words)[] nearest = Array.ConvertAll(frames, protein => relatives.Nearest(protein));
        int[] ranks = [.. Enumerable.Range(0, frames.Length).OrderByDescending(offset => nearest[offset].Words)];
        if (nearest[ranks[0]].Words >= (2 * nearest[ranks[1]].Words) + ClearWords)
            return ranks[0];

        var relative = Profile.Of(references[nearest[ranks[0]].Sequence], model);
        double OddsOf(int offset) =>
            aligner.Align(Profile.Of(frames[offset], model), relative, model.AssumedDistance).LogOdds;
        return ranks.MaxBy(offset => OddsOf(offset) + (offset == suggested ? ClearOdds : 0));
    }
}
