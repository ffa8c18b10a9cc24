using Sbix.Distances.Kinds;
using Sbix.Formats;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Trees;

namespace Sbix;

// The part that reads and writes the field's formats.
public static partial class Phylogeny
{
    /// <summary>
    /// The data sets in a file or a folder. Kind, format, compression and encoding are recognised from the content.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="options">How to read it, where the content does not tell.</param>
    /// <param name="onWarning">Takes a line for anything doubtful in the file.</param>
    /// <param name="cancellationToken">Ends the reading.</param>
    /// <exception cref="InputException">The file cannot be read or used.</exception>
    public static IReadOnlyList<Dataset> Read(
        string path,
        ReadOptions? options = null,
        Action<string>? onWarning = null,
        CancellationToken cancellationToken = default
    )
    {
        var context = new RunContext { Cancellation = cancellationToken, Warn = warning => onWarning?.Invoke(warning) };
        return [.. ReadEach(new InputFile(path), options, context)];
    }

    /// <summary>Each data set of a file or a stream, as it is read. There is at least one.</summary>
    public static IEnumerable<Dataset> ReadEach(
        InputFile file,
        ReadOptions? options = null,
        RunContext? context = null
    ) => DatasetReader.Read(file, options ?? new ReadOptions(), context ?? new RunContext());

    /// <summary>
    /// The one data set of several files or folders: genomes, gene alignments to join by name, gene trees, or genotypes
    /// of the same samples. A single file gives each of its data sets.
    /// </summary>
    /// <exception cref="InputException">A file cannot be used, or the files are of mixed kinds.</exception>
    public static IEnumerable<Dataset> ReadTogether(
        IReadOnlyList<InputFile> inputs,
        ReadOptions? options = null,
        RunContext? context = null
    )
    {
        ArgumentOutOfRangeException.ThrowIfZero(inputs.Count);
        return DatasetReader.Read(inputs, options ?? new ReadOptions(), context ?? new RunContext());
    }

    /// <summary>
    /// The partitions of an alignment, from a RAxML-style file or from NEXUS character sets. The file counts columns
    /// as the alignment's file does; the result counts those that are left after any exclusions there.
    /// </summary>
    /// <exception cref="InputException">The file is faulty, or does not fit the data.</exception>
    public static IReadOnlyList<Partition> ReadPartitions(InputFile file, Dataset data, RunContext? context = null)
    {
        Alignment alignment = Evidence.ColumnsOf(data, (context ?? RunContext.Silent).ForJob())
            ?? throw new InputException(
                data.Source,
                $"is no alignment, so it has no columns to partition; leave out {file.Name}"
            );
        if (data.AlignedBy is not null)
            throw new InputException(
                data.Source,
                $"was aligned just now, so {file.Name} cannot know its columns; "
                    + "give each gene as a file of its own, or save the alignment and partition that"
            );
        return PartitionReader.Read(file, alignment, context ?? RunContext.Silent);
    }

    /// <summary>Each tree of a Newick or NEXUS file, as it is read. There is at least one.</summary>
    public static IEnumerable<Tree> ReadTrees(InputFile file, RunContext? context = null) =>
        TreeReader.Read(file, context ?? RunContext.Silent);

    /// <summary>The first tree of a file, with a warning if there are more.</summary>
    public static Tree ReadTree(InputFile file, RunContext? context = null) =>
        TreeReader.ReadOne(file, context ?? RunContext.Silent);

    /// <summary>The names in a file that has one on each line.</summary>
    public static IReadOnlyList<string> ReadNames(InputFile file, RunContext? context = null)
    {
        using var input = new OpenedInput(file, context ?? RunContext.Silent);
        LineReader lines = input.ReadLines(null);
        List<string> names = [];
        while (lines.NextFilled(out ReadOnlySpan<byte> line))
            names.Add(lines.Decode(Words.Trim(line)));
        input.RequireIntact();
        return names;
    }

    /// <summary>
    /// An alignment from sequences in memory, written as in a FASTA file. The alphabet is recognised unless it is
    /// given.
    /// </summary>
    /// <exception cref="InputException">A name is repeated, the lengths differ, or a symbol is illegal.</exception>
    public static Alignment AlignmentOf(
        IEnumerable<(string Name, string Sequence)> sequences,
        DataType? type = null,
        RunContext? context = null
    )
    {
        var (taxa, rows) = RowsOf(sequences, "the alignment");
        return AlignmentBuilder.Build(taxa, rows, type, context ?? new RunContext());
    }

    /// <summary>The alignment of the DNA or protein sequences in a file. Any gaps that they have are ignored.</summary>
    /// <exception cref="InputException">The file cannot be read, or its sequences cannot be aligned.</exception>
    public static Alignment AlignFile(InputFile file, ReadOptions? options = null, RunContext? context = null) =>
        DatasetReader.ReadAlignment(
            file,
            (options ?? new ReadOptions()) with
            {
                Align = AlignMode.Always,
                KeepsSpelling = true,
            },
            context ?? new RunContext()
        );

    /// <summary>The same for sequences in memory, written as in a FASTA file.</summary>
    public static Alignment Align(
        IEnumerable<(string Name, string Sequence)> sequences,
        ReadOptions? options = null,
        RunContext? context = null
    )
    {
        var (taxa, rows) = RowsOf(sequences, "the sequences");
        context ??= new RunContext();
        options = (options ?? new ReadOptions()) with { Align = AlignMode.Always, KeepsSpelling = true };
        options.Validate();
        return SequenceRows.OfAlignedFormat(taxa, rows, DatasetReader.WithOldAlignment(options, context), context);
    }

    /// <summary>Writes trees as Newick, one a line, or as NEXUS.</summary>
    public static void WriteTrees(Stream output, IEnumerable<Tree> trees, TreeFormat format = TreeFormat.Newick) =>
        TreeWriter.Write(output, trees, format);

    /// <summary>Writes an alignment as FASTA.</summary>
    public static void WriteFasta(Stream output, Alignment alignment) => FastaWriter.Write(output, alignment);

    private static (TaxonNames Taxa, byte[][] Rows) RowsOf(
        IEnumerable<(string Name, string Sequence)> sequences,
        string source
    )
    {
        var taxa = new TaxonNames(source);
        List<byte[]> rows = [];
        foreach (var (name, sequence) in sequences)
        {
            taxa.Add(name, rows.Count + 1);
            rows.Add(System.Text.Encoding.UTF8.GetBytes(sequence));
        }
        return (taxa, [.. rows]);
    }
}
