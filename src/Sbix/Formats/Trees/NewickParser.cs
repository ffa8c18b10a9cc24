using System.Globalization;
using Sbix.Trees;

namespace Sbix.Formats;

/// <summary>
/// Reads one Newick tree. Nodes arrive in preorder, and the open ones are a chain of parents, so nothing recurses.
/// </summary>
internal sealed class NewickParser
{
    private readonly Scanner scanner;
    private readonly Func<string, string>? translate;
    private readonly TaxonNames leaves;
    private readonly List<int> parents = [];
    private readonly List<string?> labels = [];
    private readonly List<EdgeSupport?> supports = [];
    private readonly List<double> lengths = [];
    private bool lastLengthWasWhole;
    private double? weight;

    private NewickParser(Scanner scanner, Func<string, string>? translate)
    {
        (this.scanner, this.translate) = (scanner, translate);
        leaves = new TaxonNames(scanner.Lines.Source);
    }

    /// <summary>
    /// Reads the tree that comes next, and its semicolon if it has one. <paramref name="translate"/> renames leaves,
    /// and <paramref name="weight"/> is one that has been passed already.
    /// </summary>
    public static Tree Read(Scanner scanner, Func<string, string>? translate = null, double? weight = null) =>
        new NewickParser(scanner, translate) { weight = weight }.Read();

    private static bool EndsWord(int symbol) => symbol is '(' or ')' or ',' or ':' or ';' or '[' or Scanner.End;

    private Tree Read()
    {
        if (TreeWeight.SkipSpace(scanner, ref weight) != '(')
        {
            throw scanner.Error(
                $"a Newick tree starts with '(', not with {LineReader.Show(scanner.RestOfLine)}; "
                    + "check that this file holds trees"
            );
        }
        int open = -1,
            depth = 0;
        do
        {
            for (; scanner.SkipSpace() == '('; scanner.Advance())
            {
                open = Add(open);
                if (++depth > Limits.TreeDepth)
                    throw scanner.Error(Limits.Exceeded("the nesting of the tree", Limits.TreeDepth));
            }
            ReadLeaf(Add(open));
            for (; open >= 0 && scanner.Take(')'); depth--)
            {
                ReadLabelAndLength(open);
                open = parents[open];
            }
        } while (open >= 0 && scanner.Take(','));

        if (open >= 0 || !(scanner.Take(';') || scanner.Peek() is '(' or Scanner.End))
            throw Unexpected(depth);
        EdgeSupport?[]? allSupports = supports.Exists(support => support is not null) ? [.. supports] : null;
        return new Tree([.. parents], [.. labels], [.. lengths], allSupports).WithWeight(weight ?? 1);
    }

    private InputException Unexpected(int depth) =>
        scanner.Error(
            scanner.Peek() is Scanner.End or ';'
                ? $"the tree ends with {depth} '(' still open; check that the file is complete"
                : $"unexpected {LineReader.Show(scanner.RestOfLine)} in the tree; check the brackets, "
                    + "and put names with punctuation in single quotes"
        );

    private int Add(int parent)
    {
        parents.Add(parent);
        labels.Add(null);
        supports.Add(null);
        lengths.Add(double.NaN);
        return parents.Count - 1;
    }

    private void ReadLeaf(int node)
    {
        bool followsWholeLength = lastLengthWasWhole;
        ReadLabelAndLength(node);
        if (scanner.Peek() == Scanner.End)
            throw scanner.Error("the file ends inside a tree; check that it is complete");
        string name = translate?.Invoke(labels[node] ?? "") ?? labels[node] ?? "";
        if (
            followsWholeLength
            && double.IsNaN(lengths[node])
            && name == labels[node]
            && !name.AsSpan().ContainsAnyExceptInRange('0', '9')
        )
            throw scanner.Error(
                $"',{name}' looks like the rest of a branch length with a decimal comma; "
                    + "write lengths with decimal points"
            );
        labels[node] = name;
        leaves.Add(name, scanner.Lines.Number);
    }

    private void ReadLabelAndLength(int node)
    {
        bool isLeaf = node == parents.Count - 1;
        NodeComments comments = default;
        lastLengthWasWhole = false;
        if (SkipComments(node, ref comments) is '\'' or '"')
            scanner.ReadQuoted();
        else
            ReadWord(mayHoldBlanks: true);
        labels[node] = scanner.Text.IsEmpty ? null : scanner.Lines.Decode(scanner.Text);

        if (SkipComments(node, ref comments) == ':')
        {
            scanner.Advance();
            SkipComments(node, ref comments);
            lengths[node] = ReadLength();
            SkipComments(node, ref comments);
        }
        if (isLeaf)
            return;
        (string? name, EdgeSupport? support) = EdgeSupport.SplitLabel(labels[node]);
        (labels[node], supports[node]) = (name ?? comments.Name, support ?? comments.Support);
    }

    private double ReadLength()
    {
        ReadWord(mayHoldBlanks: false);
        ReadOnlySpan<byte> word = scanner.Text;
        lastLengthWasWhole = Words.IsDigits(word);
        if (word.IsEmpty)
            return double.NaN;
        return
            double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double length)
            && !double.IsInfinity(length)
            ? length
            : throw scanner.Error(
                $"{LineReader.Show(word)} is not a branch length; if it is part of a name, "
                    + "put the name in single quotes"
            );
    }

    /// <summary>Some programs break long lines in the middle of a word, so a line end alone does not end one.</summary>
    private void ReadWord(bool mayHoldBlanks)
    {
        scanner.ClearText();
        int blanks = 0;
        for (int symbol; !EndsWord(symbol = scanner.Peek()); scanner.Advance())
        {
            if (Words.IsBlank(symbol))
            {
                blanks += symbol == '\n' ? 0 : 1;
                continue;
            }
            if (blanks > 0 && !mayHoldBlanks)
                return;
            for (; blanks > 0; blanks--)
                scanner.KeepInWord(' ');
            scanner.KeepInWord(symbol);
        }
    }

    private int SkipComments(int node, ref NodeComments comments)
    {
        int symbol;
        while ((symbol = scanner.NextComment()) == '[')
        {
            if (node == 0 && TreeWeight.AfterRoot(scanner.Text) is { } share)
                weight ??= share;
            else if (node < parents.Count - 1)
                comments = comments.With(scanner.Text, scanner.Lines);
        }
        return symbol;
    }
}
