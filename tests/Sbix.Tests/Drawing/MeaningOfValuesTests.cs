using Sbix.Tests.Cli;

namespace Sbix.Tests.Drawing;

/// <summary>Whether metadata are labels, amounts or dates, and on which scale support is.</summary>
public sealed class MeaningOfValuesTests : IDisposable
{
    private readonly CliRunner cli = new();

    public void Dispose() => cli.Dispose();

    [Theory]
    [InlineData("day", "#/01/2021", "", "10/01/2021 to 11/01/2021")]
    [InlineData("day", "1/#/21", "", "1/10/21 to 1/11/21")]
    [InlineData("day", "#-Mar-2021", "2021-01-XX", "2021-01-XX to 10-Mar-2021")]
    [InlineData("day", "2021-03-#T10:30:00", "2020", "2020 to 2021-03-10T10:30:00")]
    [InlineData("age", "#", "not collected", "10 to 11")]
    [InlineData("age", "#", "adult", "10 to 11")]
    [InlineData("ST", "#", "", ">17<")]
    [InlineData("Sequence type (MLST)", "#", "", ">17<")]
    [InlineData("ward_id", "#", "", ">17<")]
    public void A_column_gets_the_colours_of_its_kind(string heading, string pattern, string last, string inLegend) =>
        Assert.Contains(
            inLegend,
            Draw(heading, [.. Enumerable.Range(10, 12).Select(day => pattern.Replace("#", $"{day}")), last]).Succeeds()
        );

    [Fact]
    public void Dates_of_unclear_order_get_a_warning() =>
        Assert.Contains("YYYY-MM-DD", Draw("day", ["01/02/2021", "03/04/2021", "05/01/2021"]).Error);

    [Theory]
    [InlineData("pig,cow,NA,n/a,Unknown", "cow pig")]
    [InlineData("EU,NA,AS,missing", "AS EU NA")]
    public void Words_for_no_value_get_no_colour(string values, string coloured)
    {
        string figure = Draw("where", values.Split(',')).Succeeds();
        Assert.Equal(
            coloured,
            string.Join(' ', values.Split(',').Where(value => figure.Contains($">{value}<")).Order())
        );
    }

    [Theory]
    [InlineData("0.95", "--min-support", "70", "from 0 to 1")]
    [InlineData("95", "--min-support", "0.7", "in per cent")]
    [InlineData("95", "--collapse-below", "0.7", "in per cent")]
    public void A_threshold_on_another_scale_gets_a_warning(string support, string flag, string threshold, string scale)
    {
        cli.Input = $"((a:1,b:1){support}:1,c:1,d:1);";
        Assert.Contains(scale, cli.Run("draw", "-", flag, threshold).Error);
    }

    private CliResult Draw(string heading, string[] values)
    {
        cli.Input = $"({string.Join(',', values.Select((_, taxon) => $"t{taxon}:1"))});";
        string table = $"taxon\t{heading}\n{string.Concat(values.Select((value, taxon) => $"t{taxon}\t{value}\n"))}";
        return cli.Run("draw", "-", "--metadata", cli.Write("table.tsv", table));
    }
}
