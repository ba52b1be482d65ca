using System;
using static System.Console;

using var log = File.OpenWrite("log");
using (var other = Open()) { }
if (args is []) return 1;
else WriteLine(args[0]);
await Run();
(int a, int b) = (1, 2);
static async Task Run() { }
return 0;

record Person(string Name);
class Helper { }
