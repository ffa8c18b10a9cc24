using System.Text;
using static System.FormattableString;

namespace Sbix.Simulation.Experiments;

/// <summary>An experiment's result as TSV, one row a point.</summary>
internal static class ExperimentTable
{
    public static void Write(Stream stream, IReadOnlyList<Panel> panels, int replicates)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true);
        writer.Write("panel\tseries\tx_name\tx\ty_name\tmean\tstandard_error\treplicates\tfitted_exponent\n");
        foreach (Panel panel in panels)
        {
            foreach (Curve curve in panel.Curves)
            {
                string exponent = curve.Exponent is { } fitted ? Invariant($"{fitted:0.00}") : "NA";
                foreach (var (x, y) in curve.Points)
                    writer.Write(
                        Invariant(
                            $"{panel.Title}\t{curve.Name}\t{panel.XName}\t{x:G5}\t{panel.YName}\t{y.Mean:G5}\t{y.StandardError:G3}\t{replicates}\t{exponent}\n"
                        )
                    );
            }
        }
    }
}
