namespace Sbix.Sequences;

/// <summary>A tree needs every sequence linked to the rest by a chain of shared sites.</summary>
internal static class Overlap
{
    public static void Require(PackedAlignment packed)
    {
        Alignment alignment = packed.Alignment;
        int[] known = packed.Summary.KnownSites;
        int fullest = Array.IndexOf(known, known.Max());
        List<int> apart = [];
        for (int taxon = 0; taxon < known.Length; taxon++)
        {
            if (packed.Compare(taxon, taxon).Shared == 0)
                throw alignment.Unplaceable(taxon, "no known site that another taxon shares, so no usable distance");
            if (packed.Compare(taxon, fullest).Shared == 0)
                apart.Add(taxon);
        }
        if (apart.Count == 0)
            return;

        // The columns of the linked taxa spread through whichever others touch them.
        var linked = new bool[alignment.SiteCount];
        foreach (int taxon in Enumerable.Range(0, known.Length).Except(apart))
            Mark(alignment.Rows[taxon], linked);
        while (apart.RemoveAll(taxon => TryLink(alignment.Rows[taxon], linked)) > 0) { }
        if (apart.Count > 0)
        {
            if (2 * apart.Count > known.Length)
                apart = [.. Enumerable.Range(0, known.Length).Except(apart)];
            string group = FormattableString.Invariant(
                $"{apart.Count:N0} taxa, among them '{alignment.Names[apart[0]]}',"
            );
            throw Refusal(
                alignment,
                $"{group} share no site with the rest, so have no usable distance to them; build their tree apart"
            );
        }
    }

    private static bool TryLink(byte[] row, bool[] linked)
    {
        for (int column = 0; column < row.Length; column++)
        {
            if (linked[column] && Alphabet.IsState(row[column]))
            {
                Mark(row, linked);
                return true;
            }
        }
        return false;
    }

    private static void Mark(byte[] row, bool[] linked)
    {
        for (int column = 0; column < row.Length; column++)
            linked[column] |= Alphabet.IsState(row[column]);
    }

    private static InputException Refusal(Alignment alignment, string problem) =>
        new(alignment.Source, problem) { IsLackOfOverlap = true };
}
