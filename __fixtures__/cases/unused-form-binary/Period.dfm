object PeriodFrame: TPeriodFrame
  object First: TDateEdit
  end
end
