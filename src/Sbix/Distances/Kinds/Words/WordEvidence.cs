using Sbix.Runtime;
using static System.FormattableString;

namespace Sbix.Distances.Kinds;

/// <summary>
/// Distances between languages, from cognate sets or from the sounds of words (Wichmann et al. 2010).
/// </summary>
internal sealed class WordEvidence(WordLists lists, DistanceSettings settings, RunContext context)
    : UnitEvidence(lists, settings, context)
{
    public override string Kind => "words";

    public override string Contents =>
        Invariant($"{(lists.AreCognates ? "cognate sets" : "words")} for {lists.ConceptCount:N0} concepts");

    public override string Definition =>
        OwnModel switch
        {
            DistanceModel.Cognates => "the share of concepts with no cognate in common, of those in both lists",
            DistanceModel.Ldn => "the mean edit distance between words for one concept, over the longer length",
            _ => "the mean normalised edit distance between words for one concept, over that for different concepts",
        };

    public override int? Units => lists.ConceptCount;

    protected override DistanceModel[] Models =>
        lists.AreCognates ? [DistanceModel.Cognates] : [DistanceModel.Ldn, DistanceModel.Ldnd];

    protected override string UnitName => "concept";

    protected override float[][] Compare(int[] units, RunContext job) => Triangle(job, (language, row) =>
        {
            string[][] x = lists.Words[language];
            for (int other = 0; other < language; other++)
            {
                job.Cancellation.ThrowIfCancellationRequested();
                string[][] y = lists.Words[other];
                double distance = ForSameConcepts(x, y, units);
                row[other] = (float)(
                    OwnModel == DistanceModel.Ldnd && distance > 0 ? distance / ForOtherConcepts(x, y, units) : distance
                );
                if (float.IsInfinity(row[other]))
                    row[other] = float.NaN;
            }
        });

    protected override void Review(float[][] rows)
    {
        if (lists.AreCognates && PairsWith(rows, distance => distance == 1) is { Count: > 0 } unrelated)
        {
            Context.Warn(
                $"{Data.Source}: no cognate is shared by {unrelated.Describe(Data.Names)}; "
                    + "unrelated languages are all at 1, "
                    + "so the branches between families mean nothing"
            );
        }
    }

    private static double ForOtherConcepts(string[][] x, string[][] y, int[] concepts)
    {
        var (sum, count) = (0.0, 0);
        foreach (int first in concepts)
        {
            foreach (int second in concepts)
            {
                if (first != second && x[first].Length > 0 && y[second].Length > 0)
                    (sum, count) = (sum + BySound(x[first], y[second]), count + 1);
            }
        }
        return sum / count;
    }

    private static double BySound(string[] words, string[] others)
    {
        double sum = 0;
        foreach (string word in words)
        {
            foreach (string other in others)
                sum += (double)EditDistance.Between(word, other) / Math.Max(word.Length, other.Length);
        }
        return sum / (words.Length * others.Length);
    }

    private static double ByCognates(string[] sets, string[] others)
    {
        foreach (string set in sets)
        {
            foreach (string other in others)
            {
                if (ReferenceEquals(set, other))
                    return 0;
            }
        }
        return 1;
    }

    private double ForSameConcepts(string[][] x, string[][] y, int[] concepts)
    {
        var (sum, count) = (0.0, 0);
        foreach (int concept in concepts)
        {
            if (x[concept].Length == 0 || y[concept].Length == 0)
                continue;
            sum += lists.AreCognates ? ByCognates(x[concept], y[concept]) : BySound(x[concept], y[concept]);
            count++;
        }
        return sum / count;
    }
}
