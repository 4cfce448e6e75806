unit Other;

{$mode objfpc}{$H+}

interface

procedure Run;

implementation

uses
  Lib;

procedure Say(N: Integer);
begin
  WriteLn(-N);
end;

procedure Run;
begin
  {$I plain.inc}
  {$I mixed.inc}
end;

end.
