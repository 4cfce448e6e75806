program Main;

{$mode objfpc}{$H+}

uses
  Texts in 'lib/texts.pas',
  Show;

begin
  Run;
end.
