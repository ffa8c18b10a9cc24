using System.Text;
using System.Text.Json;
using Sbix.Drawing;
using Sbix.Formats;
using Sbix.Inference;
using Sbix.Runtime;
using static System.FormattableString;

namespace Sbix.Results;

/// <summary>Writes what a run has to say beside its tree.</summary>
public static class ResultFiles
{
    /// <summary>The page to explore a tree. It calls files by their names alone, without their folders.</summary>
    /// <param name="output">Takes the page.</param>
    /// <param name="result">The run.</param>
    /// <param name="warnings">Replaces the run's own, so that those from reading can be among them.</param>
    /// <param name="metadata">What colours the tips.</param>
    /// <param name="context">Takes warnings about the metadata.</param>
    /// <exception cref="ArgumentException">The run was made without <see cref="InferenceOptions.Report"/>.</exception>
    public static void WriteReport(
        Stream output,
        InferenceResult result,
        IReadOnlyList<string>? warnings = null,
        TipMetadata? metadata = null,
        RunContext? context = null
    )
    {
        ReportContent page = result.Page
            ?? throw new ArgumentException("A report must be asked for in the options of the run.", nameof(result));
        TipDecoration decoration = metadata?.For(page.Tree.LeafNames(), context ?? RunContext.Silent)
            ?? TipDecoration.None;
        HtmlReport.Write(
            output,
            page with
            {
                Warnings = warnings ?? result.Warnings,
                Annotation = page.Annotation with { Tips = decoration },
            }
        );
    }

    /// <summary>The JSON summary of some runs, with the warnings, threads, time and memory of the whole job.</summary>
    public static void WriteSummary(
        Stream output,
        IEnumerable<InferenceResult> results,
        IReadOnlyList<string> warnings,
        int threads,
        double seconds,
        long peakMemoryBytes
    )
    {
        DatasetSummary[] datasets = [.. results.Select(result => result.Summary)];
        var summary = new RunSummary(
            RunSummary.CurrentSchema,
            RunDescription.Version,
            threads,
            Math.Round(seconds, 3),
            peakMemoryBytes,
            warnings,
            datasets
        );
        JsonSerializer.Serialize(output, summary, SummaryJson.Default.RunSummary);
        output.WriteByte((byte)'\n');
    }

    /// <summary>A TSV table of how badly each taxon fits a tree, worst first.</summary>
    public static void WriteTaxonFrustration(Stream output, IEnumerable<InferenceResult> results)
    {
        using var writer = new StreamWriter(output, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        writer.Write("dataset\ttaxon\tfrustration\n");
        foreach (var (index, result) in results.Index())
        {
            foreach (var (name, score) in result.TaxonFrustration.OrderByDescending(taxon => taxon.Score))
                writer.Write(Invariant($"{index + 1}\t{TableText.Cell(name)}\t{score:G4}\n"));
        }
    }
}
