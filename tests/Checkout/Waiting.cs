namespace NodeSdk;

/// <summary>Waits for something to happen by polling for it.</summary>
internal static class Waiting
{
    /// <summary>Reads until the value is as wanted. The limit is only there to end a test that has failed.</summary>
    public static async Task<T> Until<T>(Func<Task<T>> read, Func<T, bool> isWanted, int seconds = 60)
    {
        long deadline = Environment.TickCount64 + (seconds * 1000);
        while (true)
        {
            T value = await read();
            if (isWanted(value))
            {
                return value;
            }

            Assert.True(Environment.TickCount64 < deadline, $"Still {value}");
            await Task.Delay(15);
        }
    }

    public static Task Until(Func<bool> holds) => Until(() => Task.FromResult(holds()), held => held);
}
