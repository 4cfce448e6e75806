unit Entry;

{$IFDEF FPC}{$MODE DELPHI}{$ENDIF}

interface

uses
  Classes, BaseEdits, DateEdits, Period, Texts;

type
  TEntryModule = class(TDataModule)
    Term: TPeriodFrame;
  end;

implementation

{$R *.dfm}

end.
