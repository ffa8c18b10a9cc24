using System.CommandLine;
using Sbix.Drawing;
using Sbix.Inference;
using Sbix.Results;

namespace Sbix.Cli.Commands;

/// <summary>The files that `infer` can write beside the tree.</summary>
internal sealed class RunReports(SbixCommand command)
{
    private readonly Option<string> page = command.AddOption(
        "--report",
        "FILE.html",
        "Also write a page to explore the tree, which works offline."
    );
    private readonly MetadataFlags metadataFlags = new(command);
    private readonly Option<string> summary = command.AddOption(
        "--summary",
        "FILE.json",
        "Also write the settings, timings and warnings as JSON."
    );

    private readonly Option<string> frustration = command.AddOption(
        "--taxon-frustration",
        "FILE.tsv",
        "Also write how badly each taxon fits a tree, a pointer to transfer or contamination."
    );

    private TipMetadata? metadata;

    public bool IsSet(Flags flags) => flags.IsSet(page) || flags.IsSet(summary) || flags.IsSet(frustration);

    public InferenceOptions AddTo(InferenceOptions options, Flags flags, Session session)
    {
        session.CheckWritable(flags.Text(page), flags.Text(summary), flags.Text(frustration));
        if (metadataFlags.IsSet(flags) && !flags.IsSet(page))
            throw new UsageException("--metadata colours the page, so it needs --report FILE.html");
        metadata = metadataFlags.Read(flags, session);
        return options with { Report = flags.IsSet(page), TaxonFrustration = flags.IsSet(frustration) };
    }

    /// <summary>Fails before the run if the metadata does not suit its taxa.</summary>
    public void Check(Dataset data) => metadata?.Check(data.Names);

    public void Write(IReadOnlyList<InferenceResult> results, Flags flags, Session session, Resources resources)
    {
        if (flags.Text(page) is { } pagePath)
        {
            session.WriteFile(pagePath, stream =>
                ResultFiles.WriteReport(stream, results[0], session.Warnings, metadata, session.Context)
            );
        }
        if (flags.Text(frustration) is { } scoresPath)
            session.WriteFile(scoresPath, stream => ResultFiles.WriteTaxonFrustration(stream, results));
        if (flags.Text(summary) is { } summaryPath)
        {
            session.WriteFile(summaryPath, stream =>
                ResultFiles.WriteSummary(
                    stream,
                    results,
                    session.Warnings,
                    session.Context.Threads,
                    resources.Seconds,
                    Resources.PeakMemory()
                )
            );
        }
    }
}
