{ The peer for `pasmod parse`: Lazarus CodeTools reads each file named on standard input, statements included. }
program Explore;

{$mode objfpc}{$H+}

uses
  CodeCache, CodeToolManager;

var
  Path: string;
  Code: TCodeBuffer;
  Tool: TCodeTool;
  Files, Parsed: Integer;

begin
  Files := 0;
  Parsed := 0;
  CodeToolBoss.WriteExceptions := False;
  while not Eof do
  begin
    ReadLn(Path);
    Inc(Files);
    Code := CodeToolBoss.LoadFile(Path, False, False);
    if (Code <> nil) and CodeToolBoss.Explore(Code, Tool, True) then
      Inc(Parsed);
  end;
  WriteLn(Parsed, ' of ', Files);
end.
