using System.Runtime.InteropServices;

namespace Sbix.Aligning.Pairs;

/// <summary>The matches of two profiles, and the logarithm of the odds that they are related.</summary>
internal sealed record PairMatches(List<Match> Matches, double LogOdds);

/// <summary>
/// Aligns two profiles of any length, in the pieces between their anchors. An instance serves one thread.
/// </summary>
internal sealed class PairAligner(AlignmentModel model, CancellationToken cancellation)
{
    /// <summary>A smaller piece is aligned sooner than it is searched for anchors.</summary>
    private const int FewestCells = 20_000;

    /// <summary>A cell takes eight bytes.</summary>
    private const int MostCells = 20_000_000;

    /// <summary>Anchors that hold less of the shorter side than this may be a repeat, or chance.</summary>
    private const double LeastAnchored = 0.08;

    /// <summary>
    /// Unrelated sequences never have so many matches, and so large a share, that are expected to be right.
    /// </summary>
    private const int SureMatches = 60;
    private const double SureShare = 0.85;

    private readonly PairHmm hmm = new(model);

    /// <summary>All the matches that are not unlikely, with their posterior probabilities.</summary>
    public PairMatches Compare(Profile first, Profile second, double distance) =>
        OfVisible(first, second, distance, chains: false);

    /// <summary>The matches of the best alignment.</summary>
    public PairMatches Align(Profile first, Profile second, double distance) =>
        OfVisible(first, second, distance, chains: true);

    /// <summary>
    /// How clearly a sequence is related to a profile that it was aligned with; from 1 up it is. Its odds are held
    /// against those of its mirror image, which has the same letters, and chance makes the two differ by the root of
    /// the length.
    /// </summary>
    public double Kinship(Profile sequence, Profile other, double distance, PairMatches aligned)
    {
        if (aligned.Matches.Sum(match => match.Weight) > Math.Max(SureMatches, SureShare * sequence.Length))
            return double.PositiveInfinity;
        Profile mirrored = sequence.Only([.. Enumerable.Range(0, sequence.Length).Reverse()]);
        return (aligned.LogOdds - Align(mirrored, other, distance).LogOdds)
            / (3 + (0.4 * Math.Sqrt(Math.Min(sequence.Length, other.Length))));
    }

    private PairMatches OfVisible(Profile first, Profile second, double distance, bool chains)
    {
        (int[]? ofFirst, int[]? ofSecond) = (
            FaintColumns.Visible(first.Presence),
            FaintColumns.Visible(second.Presence)
        );
        PairMatches found = Walk(first.Only(ofFirst), second.Only(ofSecond), distance, chains);
        foreach (ref Match match in CollectionsMarshal.AsSpan(found.Matches))
            match = new Match(
                ofFirst?[match.First] ?? match.First,
                ofSecond?[match.Second] ?? match.Second,
                match.Weight
            );
        return found;
    }

    private PairMatches Walk(Profile first, Profile second, double distance, bool chains)
    {
        List<Match> matches = new(Math.Min(first.Length, second.Length));
        List<Match> inPiece = [];
        double logOdds = 0;
        void Solve(Piece piece)
        {
            cancellation.ThrowIfCancellationRequested();
            List<Match> anchors = piece.Cells < FewestCells ? [] : AnchorsIn(first, second, piece);
            if (anchors.Count == 0)
            {
                inPiece.Clear();
                logOdds += hmm.AddMatches(first, second, piece, distance, inPiece);
                matches.AddRange(chains ? Chain.Heaviest(CollectionsMarshal.AsSpan(inPiece)) : inPiece);
                return;
            }
            foreach (Match anchor in anchors)
            {
                if (piece.Before(anchor) is { Cells: > 0 } before)
                    Solve(before);
                matches.Add(anchor);
                piece = piece.After(anchor);
            }
            logOdds += anchors.Count;
            if (piece.Cells > 0)
                Solve(piece);
        }
        if (Piece.Whole(first, second) is { Cells: > 0 } whole)
            Solve(whole);
        return new PairMatches(matches, logOdds);
    }

    /// <summary>A piece that is too large is always cut, if need be at a short word or just in the middle.</summary>
    private List<Match> AnchorsIn(Profile first, Profile second, Piece piece)
    {
        var (firstColumns, firstStates) = first.Consensus(piece.FirstStart, piece.FirstEnd);
        var (secondColumns, secondStates) = second.Consensus(piece.SecondStart, piece.SecondEnd);
        List<Match> With(int margin) =>
            Anchors
                .Between(firstStates, secondStates, margin, model.Alphabet)
                .ConvertAll(anchor => new Match(firstColumns[anchor.First], secondColumns[anchor.Second], 1));

        List<Match> anchors = With(Anchors.SafeMargin);
        if (piece.Cells <= MostCells)
            return anchors.Count > 8 + (LeastAnchored * Math.Min(firstStates.Length, secondStates.Length))
                ? anchors
                : [];
        if (anchors.Count > 1)
            return anchors;
        anchors = With(margin: -2);
        return
        [
            anchors.Count > 0
                ? anchors[anchors.Count / 2]
                : new Match(piece.FirstStart + (piece.Rows / 2), piece.SecondStart + (piece.Columns / 2), 0),
        ];
    }
}
