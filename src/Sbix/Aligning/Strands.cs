using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Aligning;

/// <summary>Finds the DNA sequences that are written as the other strand than most of their relatives.</summary>
internal static class Strands
{
    /// <summary>One strand is evident if it shares twice the words of the other, and so many more.</summary>
    private const int ClearLead = 14;

    private const string Bases = "ACGTURYKMBVDHacgturykmbvdh";
    private const string Complements = "TGCAAYRMKVBHDtgcaayrmkvbhd";

    private static readonly byte[] ComplementCodes = [.. Enumerable.Range(0, 256).Select(ComplementOf)];

    /// <summary>The other strand, of codes.</summary>
    public static byte[] Turned(byte[] codes)
    {
        byte[] turned = Array.ConvertAll(codes, code => ComplementCodes[code]);
        Array.Reverse(turned);
        return turned;
    }

    /// <summary>The other strand, of letters, in their case. RNA stays RNA.</summary>
    public static byte[] TurnedLetters(byte[] letters)
    {
        string complements = letters.AsSpan().ContainsAny("Uu"u8)
            ? Complements.Replace('T', 'U').Replace('t', 'u')
            : Complements;
        byte[] turned = Array.ConvertAll(letters, letter =>
            Bases.IndexOf((char)letter) is >= 0 and var place ? (byte)complements[place] : letter
        );
        Array.Reverse(turned);
        return turned;
    }

    /// <summary>Whether a sequence runs against the sampled ones.</summary>
    public static bool Opposes(byte[] sequence, Relatives relatives) => BestLink(Leads(sequence, relatives)).Lead < 0;

    /// <summary>
    /// A sample is oriented along its strongest links, and every other sequence by its strongest link to the sample.
    /// In each group that is so linked, the majority stays as it is; on a tie, the first sequence does. A sequence that
    /// <paramref name="looksTurned"/> by itself votes for its other strand.
    /// </summary>
    public static bool[] FindTurned(byte[][] sequences, Predicate<byte[]> looksTurned, RunContext context)
    {
        var relatives = new Relatives(sequences, 2 * sequences.Length, Alphabet.Dna);
        int[] sample = relatives.Sample;
        var leads = new int[sample.Length][];
        context.For(sample.Length, (place, _) => leads[place] = Leads(sequences[sample[place]], relatives));
        (int Group, bool IsTurned)[] ofSample = Orient(leads);

        var found = new (int Group, bool IsTurned)[sequences.Length];
        var votes = new bool[sequences.Length];
        context.For(sequences.Length, (sequence, _) =>
        {
            int own = Array.BinarySearch(sample, sequence);
            var (place, lead) = own >= 0 ? (own, 1) : BestLink(Leads(sequences[sequence], relatives));
            found[sequence] =
                lead == 0 ? (~sequence, false) : (ofSample[place].Group, ofSample[place].IsTurned != lead < 0);
            votes[sequence] = found[sequence].IsTurned != looksTurned(sequences[sequence]);
        });
        Dictionary<int, bool> isMostlyTurned = found
            .Zip(votes)
            .GroupBy(one => one.First.Group, one => one.Second)
            .ToDictionary(
                group => group.Key,
                group => group.Sum(isTurned => isTurned ? 2 : -2) + (group.First() ? 1 : -1) > 0
            );
        return Array.ConvertAll(found, one => one.IsTurned != isMostlyTurned[one.Group]);
    }

    /// <summary>By Prim's algorithm, on the size of the leads.</summary>
    private static (int Group, bool IsTurned)[] Orient(int[][] leads)
    {
        var found = new (int Group, bool IsTurned)[leads.Length];
        var links = new (int From, int Lead)[leads.Length];
        List<int> open = [.. Enumerable.Range(0, leads.Length)];
        while (open.Count > 0)
        {
            int next = open.MaxBy(place => Math.Abs(links[place].Lead));
            open.Remove(next);
            var (from, lead) = links[next];
            found[next] = lead == 0 ? (next, false) : (found[from].Group, found[from].IsTurned != lead < 0);
            foreach (int other in open.Where(other => Math.Abs(leads[next][other]) > Math.Abs(links[other].Lead)))
                links[other] = (next, leads[next][other]);
        }
        return found;
    }

    /// <summary>For each sampled sequence, how clearly it is the same strand (above 0) or the other (below).</summary>
    private static int[] Leads(byte[] sequence, Relatives relatives) =>
        [
            .. relatives
                .SharedWords(sequence)
                .Zip(relatives.SharedWords(Turned(sequence)), (same, other) =>
                    Math.Max(same, other) >= (2 * Math.Min(same, other)) + ClearLead ? same - other : 0
                ),
        ];

    private static (int Place, int Lead) BestLink(int[] leads) => leads.Index().MaxBy(link => Math.Abs(link.Item));

    /// <summary>S, W and N are their own complements.</summary>
    private static byte ComplementOf(int code) =>
        Alphabet.Dna.SymbolOf(code, 'N') is var symbol && Bases.IndexOf(symbol) is >= 0 and var place
            ? (byte)Enumerable.Range(0, 256).First(other => Alphabet.Dna.SymbolOf(other, 'N') == Complements[place])
            : (byte)code;
}
