using Sbix.Trees;

namespace Sbix.Formats;

/// <summary>
/// Reads the trees of all TREES blocks. A last block without its END, from a run that is still going, is fine.
/// </summary>
internal sealed class NexusTreesReader
{
    private readonly NexusReader nexus;
    private readonly Dictionary<string, string> translation = [];
    private NexusTaxa? translationKeys;

    /// <summary>Where the file has no list of taxa, the first tree settles how their names are spelled.</summary>
    private NexusTaxa? firstLeaves;
    private bool hasUnreadTaxa;

    private NexusTreesReader(LineReader lines) => nexus = new NexusReader(lines);

    public static IEnumerable<Tree> Read(LineReader lines) => new NexusTreesReader(lines).Read();

    private IEnumerable<Tree> Read()
    {
        while (nexus.NextBlock("trees", "data", "characters", "distances") is { } block)
        {
            if (block != "trees" && nexus.Taxa.Current is null)
            {
                ReadTaxaOfMatrix(block);
                continue;
            }
            translation.Clear();
            translationKeys = null;
            while (nexus.NextCommand() is { } command)
            {
                if (command == "translate")
                    ReadTranslation();
                else if (command is "tree" or "utree" or "tree*")
                    yield return ReadTree();
                else
                    nexus.SkipCommand();
            }
        }
    }

    /// <summary>Trees may number the rows of a matrix. One that cannot be read matters only if they do.</summary>
    private void ReadTaxaOfMatrix(string block)
    {
        var anyValues = new ReadOptions { Values = MatrixValues.Distance, AverageAsymmetry = true };
        try
        {
            nexus.ReadMatrixBlock<object>(settings =>
                block == "distances"
                    ? NexusDistancesReader.Read(nexus, settings, anyValues)
                    : NexusCharactersReader.ReadNames(nexus, settings)
            );
        }
        catch (InputException) when (!nexus.Lines.HasFailed)
        {
            hasUnreadTaxa = true;
            do nexus.SkipCommand();
            while (nexus.NextCommand() is not null);
        }
    }

    private void ReadTranslation()
    {
        while (nexus.Word(ends: ";,") is { } key)
        {
            string? name = nexus.Word(ends: ";,");
            if (
                name is null
                || !translation.TryAdd(key, Spelling(name) ?? name)
                || nexus.Scanner.SkipSpace() is not (',' or ';')
            )
            {
                throw nexus.Scanner.Error(
                    $"TRANSLATE must give {TaxonNames.Show(key)} exactly one name; "
                        + "put names with blanks in single quotes"
                );
            }
            nexus.Scanner.Take(',');
        }
        translationKeys = new NexusTaxa([.. translation.Keys]);
    }

    private Tree ReadTree()
    {
        double? weight = null;
        while (TreeWeight.SkipSpace(nexus.Scanner, ref weight) != '=')
        {
            if (nexus.Word() is null)
                throw nexus.Scanner.Error("a TREE command has no '='; check that the file is complete");
        }
        nexus.Scanner.Advance();
        Tree tree = NewickParser.Read(nexus.Scanner, LeafName, weight);
        firstLeaves ??= new NexusTaxa(tree.LeafNames());
        return tree;
    }

    private string? Spelling(string name) =>
        nexus.Taxa.Current is { } listed ? listed.Spelling(name) : firstLeaves?.Spelling(name);

    private string LeafName(string word)
    {
        if (translation.TryGetValue(word, out string? translated))
            return translated;
        if (translationKeys?.Spelling(word) is { } key && nexus.Taxa.Current?.Spelling(word) is null)
            return translation[key];
        if ((nexus.Taxa.Find(word) ?? Spelling(word)) is { } name)
            return name;

        bool numbersAreTaxa =
            nexus.Taxa.Current is not null
            || hasUnreadTaxa
            || (translation.Count > 0 && !translation.ContainsValue(word));
        return numbersAreTaxa && NexusTaxa.NumberIn(word) is not null
            ? throw nexus.Scanner.Error(
                $"the tree has taxon number {word}, which neither TRANSLATE nor TAXLABELS names; add it there"
            )
            : word;
    }
}
