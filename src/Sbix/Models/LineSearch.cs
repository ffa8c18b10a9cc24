namespace Sbix.Models;

internal static class LineSearch
{
    /// <summary>
    /// Golden-section search that stays within its bounds and takes a fixed number of steps, also where the
    /// function is flat or still rises at a bound. Each step narrows the interval to 62%.
    /// </summary>
    public static double Maximise(Func<double, double> function, double low, double high, int steps = 8)
    {
        const double Golden = 0.6180339887498949;
        double left = high - (Golden * (high - low)),
            right = low + (Golden * (high - low));
        double atLeft = function(left),
            atRight = function(right);
        for (int step = 0; step < steps; step++)
        {
            if (atLeft >= atRight)
            {
                (high, right, atRight) = (right, left, atLeft);
                atLeft = function(left = high - (Golden * (high - low)));
            }
            else
            {
                (low, left, atLeft) = (left, right, atRight);
                atRight = function(right = low + (Golden * (high - low)));
            }
        }
        return atLeft >= atRight ? left : right;
    }
}
