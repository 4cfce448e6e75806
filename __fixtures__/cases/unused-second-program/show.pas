unit Show;

{$mode objfpc}{$H+}

interface

uses
  Plugin;

procedure Run;

implementation

procedure Run;
begin
  WriteLn('run');
end;

end.
