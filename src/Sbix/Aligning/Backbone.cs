using Sbix.Aligning.Pairs;
using Sbix.Sequences;

namespace Sbix.Aligning;

/// <summary>Where a newcomer's residues belong: a column of the backbone, or -1 for none.</summary>
internal sealed record Placing(int[] Columns, double Kinship);

/// <summary>
/// A finished alignment to which sequences are aligned one by one, in time that is linear in their number. Each meets a
/// profile that is half its nearest relative and half the whole.
/// </summary>
internal sealed class Backbone
{
    private readonly byte[][] sequences;
    private readonly GapLayout layout;
    private readonly AlignmentModel model;
    private readonly Relatives relatives;

    /// <summary>The columns in which the sample has any residue, and for each column its place among those.</summary>
    private readonly int[] columns;
    private readonly int[] places;
    private readonly Profile whole;

    public Backbone(byte[][] sequences, GapLayout layout, int newcomers, AlignmentModel model)
    {
        (this.sequences, this.layout, this.model) = (sequences, layout, model);
        relatives = new Relatives(sequences, newcomers, model.Alphabet);
        columns = [.. relatives.Sample.SelectMany(sequence => layout.Columns[sequence]).Distinct().Order()];
        places = new int[layout.Width];
        foreach (var (place, column) in columns.Index())
            places[column] = place;
        whole = Average(relatives.Sample, prior: null, priorWeight: 0);
    }

    public Placing Place(byte[] sequence, PairAligner aligner) =>
        Align(sequence, Average([relatives.Nearest(sequence).Sequence], whole, priorWeight: 1), aligner);

    /// <summary>
    /// Whether a sequence has this <see cref="PairAligner.Kinship"/> with the whole, or with one of its nearest.
    /// </summary>
    public bool HasKinship(byte[] sequence, double least, PairAligner aligner) =>
        relatives
            .SharedWords(sequence)
            .Index()
            .OrderByDescending(shared => shared.Item)
            .Take(2)
            .Select(shared => Average([relatives.Sample[shared.Index]], whole, priorWeight: 1))
            .Append(whole)
            .Any(profile => Align(sequence, profile, aligner).Kinship >= least);

    private Placing Align(byte[] sequence, Profile profile, PairAligner aligner)
    {
        (Profile own, double distance) = (Profile.Of(sequence, model), model.AssumedDistance);
        PairMatches aligned = aligner.Align(own, profile, distance);
        var found = new int[sequence.Length];
        Array.Fill(found, -1);
        aligned.Matches.ForEach(match => found[match.First] = columns[match.Second]);
        return new Placing(found, aligner.Kinship(own, profile, distance, aligned));
    }

    /// <summary>A sequence counts only between its ends, as it may be incomplete.</summary>
    private Profile Average(int[] members, Profile? prior, float priorWeight)
    {
        var profile = new Profile(columns.Length, model.StateCount);
        var spanning = new float[columns.Length];
        Array.Clear(profile.Shares);
        foreach (int member in members.Where(member => sequences[member].Length > 0))
        {
            int[] own = layout.Columns[member];
            for (int residue = 0; residue < own.Length; residue++)
            {
                profile.Presence[places[own[residue]]]++;
                if (Alphabet.IsState(sequences[member][residue]))
                    profile.Column(places[own[residue]])[sequences[member][residue]]++;
            }
            for (int place = places[own[0]]; place <= places[own[^1]]; place++)
                spanning[place]++;
        }
        for (int place = 0; place < columns.Length; place++)
        {
            // Without a prior, a trace of the usual frequencies fills a column of unknown letters.
            ReadOnlySpan<float> added = prior is null ? model.Frequencies : prior.Column(place);
            float addedPresence = priorWeight * (prior?.Presence[place] ?? 0);
            float addedWeight = prior is null ? 0.01f : addedPresence;
            Span<float> shares = profile.Column(place);
            float total = 0;
            for (int state = 0; state < shares.Length; state++)
                total += shares[state] += addedWeight * added[state];
            foreach (ref float share in shares)
                share /= total;
            profile.Presence[place] = (profile.Presence[place] + addedPresence) / (spanning[place] + priorWeight);
        }
        return profile;
    }
}
