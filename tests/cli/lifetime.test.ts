import { expect, test } from "vitest";
import { Project } from "./support/command.ts";

const SOURCE = `class Copier
{
    static int Add(int a, int b) => a + b;

    static Stream Copy(string path)
    {
        var input = File.OpenRead(path);
        var output = new MemoryStream();
        Console.WriteLine("copying\x1b[2J");
        input.CopyTo(output);
        Console.WriteLine("done");
        return output;
    }

    static void Greet() { var text = new StringWriter(); text.Write(1); }
}
`;

test("a line picks its method, and each object gets a lane", () => {
  const { status, stdout } = new Project({ "Copier.cs": SOURCE }).run("lifetime", "Copier.cs:9:4");
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Copier\.Copy {2}Copier\.cs:5\n {4}┌ input .*\n {4}┆ ┌ output .*line 12.*\n/);
  expect(stdout).toContain(`
 7  ○        var input = File.OpenRead(path);
 8  │ ○      var output = new MemoryStream();
 9  │ │      Console.WriteLine("copying␛[2J");
10  × │      input.CopyTo(output);
11    │      Console.WriteLine("done");
12    →      return output;
`);
  expect(stdout).not.toContain("Greet");
});

test("a file alone gives each method that holds an object", () => {
  const { stdout } = new Project({ "Copier.cs": SOURCE }).run("lifetime", "Copier.cs");
  expect(stdout.match(/^Copier\.\w+/gm)).toEqual(["Copier.Copy", "Copier.Greet"]);
});
