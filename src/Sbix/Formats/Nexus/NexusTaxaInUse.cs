namespace Sbix.Formats;

/// <summary>The lists of taxa of a NEXUS file so far, and the one that the current block refers to.</summary>
internal sealed class NexusTaxaInUse(Scanner scanner)
{
    private readonly Dictionary<string, NexusTaxa> titled = [];
    private NexusTaxa? latest;
    private bool isInDoubt;

    /// <summary>The list that the block links to, or else the latest one.</summary>
    public NexusTaxa? Current { get; private set; }

    /// <summary>A DATA block brings its own taxa, so the rows of an earlier matrix say nothing about them.</summary>
    public void EnterBlock(string block)
    {
        Current = block == "data" && latest is { AreRowLabels: true } ? null : latest;
        isInDoubt = titled.Count > 1;
    }

    public void Define(NexusTaxa taxa) => (Current, latest, isInDoubt) = (taxa, taxa, false);

    /// <summary>Where no list was given, the rows of a matrix are the list.</summary>
    public void OfferRowLabels(IReadOnlyList<string> names)
    {
        if (Current is null)
            Define(new NexusTaxa(names) { AreRowLabels = true });
    }

    public void Entitle(string title)
    {
        if (Current is not null)
            titled[NexusTaxa.Key(title)] = Current;
    }

    /// <summary>With only one list in the file, a link cannot mean another.</summary>
    public void Link(string title)
    {
        if (titled.TryGetValue(NexusTaxa.Key(title), out NexusTaxa? linked))
            (Current, isInDoubt) = (linked, false);
        else if (isInDoubt)
            throw scanner.Error(
                $"LINK names the taxa {TaxonNames.Show(title)}, but no TAXA block above has that TITLE; correct it"
            );
    }

    /// <summary>The listed name for a word that is one of its spellings or its number; otherwise null.</summary>
    public string? Find(string word) =>
        Current?.Spelling(word) ?? (NexusTaxa.NumberIn(word) is null ? null : Certain()?.Numbered(word));

    /// <summary>The name of a row of a matrix that has no labels.</summary>
    public string NameOfRow(int taxon) =>
        Certain() is { } taxa && taxon < taxa.Names.Count
            ? taxa.Names[taxon]
            : throw scanner.Error(
                $"the matrix has no labels, and TAXLABELS does not name taxon {taxon + 1}; add the names"
            );

    private NexusTaxa? Certain() =>
        isInDoubt
            ? throw scanner.Error(
                "there are several TAXA blocks, and this block does not say whose taxa it counts; add LINK TAXA = TITLE"
            )
            : Current;
}
