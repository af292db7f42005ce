namespace NodeSdk.Hosting.Storage;

/// <summary>Copies a data folder into another kind of database. A package that replaces <see cref="Database"/> registers one.</summary>
internal interface IDataFolderMigration
{
    /// <summary>Copies everything, and returns the number of rows of each table.</summary>
    /// <exception cref="WorkflowException">Nothing was copied.</exception>
    Task<Dictionary<string, long>> RunAsync();
}
